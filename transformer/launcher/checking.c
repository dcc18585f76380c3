#include "launcher/checking.h"

#include "front/command_words.h"
#include "launcher/process.h"
#include "launcher/target.h"
#include "support/diagnostics.h"
#include "support/files.h"

#include <string.h>

// The functions that runtime/check/ wraps. The compiler must not expand the first kind in line.
static const char touching_memory[] =
    "malloc calloc realloc aligned_alloc posix_memalign free memcpy memmove mempcpy memset bzero "
    "memcmp memchr strlen strnlen strcpy stpcpy strncpy strcat strncat strdup strndup strcmp "
    "strncmp strcasecmp strncasecmp strchr strrchr strstr strpbrk strspn strcspn sprintf snprintf "
    "vsprintf vsnprintf";
static const char others_wrapped[] =
    "qsort fread fgets read munmap _exit _Exit quick_exit pthread_once call_once flockfile "
    "funlockfile pthread_mutex_lock pthread_mutex_trylock pthread_mutex_timedlock "
    "pthread_mutex_unlock pthread_spin_lock pthread_spin_trylock pthread_spin_unlock "
    "pthread_rwlock_rdlock pthread_rwlock_tryrdlock pthread_rwlock_timedrdlock "
    "pthread_rwlock_wrlock pthread_rwlock_trywrlock pthread_rwlock_timedwrlock "
    "pthread_rwlock_unlock mtx_lock mtx_trylock mtx_timedlock mtx_unlock sem_wait sem_trywait "
    "sem_post";

static void add_words(Strings *words, const char *prefix, const char *list) {
    const Strings items = split_at(list, ' ');
    EACH (item, items) PUSH(*words, format("%s%s", prefix, item));
}

static bool is_other_sanitizer(const char *flag) {
    if (!starts_with(flag, "-fsanitize=")) return false;
    const Strings names = split_at(strchr(flag, '=') + 1, ',');
    EACH (name, names) {
        if (is_one_of(name, "address hwaddress leak memory thread")) return true;
    }
    return false;
}

// Null if there is no flag that the check cannot work with.
static const char *objection_to(const Command *command) {
    EACH (argument, command->arguments) {
        const char *flag = argument.flag.name;
        if (is_other_sanitizer(flag)) return format("'%s', which needs the same hooks", flag);
        if (command->goal != GOAL_LINK) continue;
        if (is_one_of(flag, "-static -static-pie"))
            return format("'%s', which would have it watch the C library's own memory", flag);
        if (is_one_of(flag, "-s -Wl,-s -Wl,--strip-all -Wl,-S -Wl,--strip-debug"))
            return format("'%s', which removes the line numbers", flag);
    }
    return NULL;
}

// C++ is left alone, since its allocations could not be seen.
static bool compiles_c(const Command *command) {
    EACH (argument, command->arguments) {
        if (argument.input == INPUT_C || (argument.input && ends_with(argument.flag.name, ".i")))
            return command->goal <= GOAL_OBJECT;
    }
    return false;
}

static bool is_clang(const Command *command) {
    Strings words = {0};
    EACH (word, command->program) PUSH(words, word);
    PUSH(words, "--version");
    const char *version = answer_of(words);
    return version && strstr(version, "clang");
}

static bool is_optimised(const Command *command) {
    bool optimises = false;
    EACH (argument, command->arguments) {
        if (starts_with(argument.flag.name, "-O")) optimises = !same(argument.flag.name, "-O0");
    }
    return optimises;
}

// Any more optimisation would merge accesses on different lines, or add reads that the source
// lacks.
static void add_hooks(const Command *command, const char *specs, Strings *words) {
    add_words(words, "", "-g -gz=none -fno-lto -fno-optimize-sibling-calls -Wp,-U_FORTIFY_SOURCE");
    add_words(words, "-fno-builtin-", touching_memory);
    if (is_clang(command)) {
        add_words(words, "", "-O0 -fsanitize=thread -fno-sanitize-thread-func-entry-exit");
        add_words(words, "", "-Xclang -mllvm -Xclang -tsan-instrument-read-before-write");
        if (command->goal == GOAL_LINK) PUSH(*words, "-fno-sanitize-link-runtime");
    } else {
        if (is_optimised(command)) PUSH(*words, "-Og");
        PUSH(*words, format("-specs=%s", specs));
        add_words(words, "", "--param=tsan-instrument-func-entry-exit=0 -Wno-tsan");
    }
}

// All of it goes into each program and shared library, so that the loader picks one copy of it all.
static void add_library(const char *archive, Strings *words) {
    Strings options = {0};
    add_words(&options, "--wrap=", touching_memory);
    add_words(&options, "--wrap=", others_wrapped);
    PUSH(*words, format("-Wl,%s,-u,hbrt_call,--push-state,--whole-archive", join(options, ",")));
    PUSH(*words, "-Xlinker");
    PUSH(*words, archive);
    PUSH(*words, "-Wl,--pop-state");
}

bool add_checking(const Command *command, Strings *words) {
    const char *objection = objection_to(command);
    if (objection) {
        report_error((Location){0}, "'--check' cannot be used with %s", objection);
        return false;
    }
    const bool links = command->goal == GOAL_LINK;
    if (!links && !compiles_c(command)) return true;
    const char *archive = runtime_archive(command, "libhbrt_check.a");
    if (!archive) {
        report_error((Location){0}, "'--check' needs libhbrt_check.a for this target: build the "
                                    "runtime with this compiler, and add -L for its folder");
        return false;
    }
    if (compiles_c(command))
        add_hooks(command, path_from(directory_of(archive), "hbrt_check.specs"), words);
    if (links) add_library(archive, words);
    return true;
}
