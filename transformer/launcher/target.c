#include "launcher/target.h"

#include "configuration.h"
#include "front/command_words.h"
#include "front/header_paths.h"
#include "launcher/process.h"
#include "support/files.h"

#include <string.h>

static const char archive_name[] = "libhbrt.a";

static const char *ask_compiler(const Command *command, const char *question) {
    Strings words = {0};
    EACH (word, command->program) PUSH(words, word);
    EACH (flag, command->flags) {
        if (starts_with(flag, "--") || is_one_of(flag, "-m32 -m64 -mx32")) PUSH(words, flag);
    }
    PUSH(words, question);
    return answer_of(words);
}

// Null if the compiler builds for the machine that hbgen itself was built for.
static const char *foreign_target(const Command *command) {
    const char *target = ask_compiler(command, "-dumpmachine");
    if (!target || !strchr(target, '-') || strchr(target, ' ')) return NULL;
    const bool has_same_processor = strncmp(target, HOST_TARGET, strcspn(target, "-") + 1) == 0;
    const bool has_same_system = !strstr(target, "-linux") == !strstr(HOST_TARGET, "-linux");
    return has_same_processor && has_same_system ? NULL : target;
}

Strings reading_flags(const Command *command) {
    Strings flags = {0};
    const char *target = foreign_target(command);
    if (target) PUSH(flags, format("--target=%s", target));
    const char *root = target ? ask_compiler(command, "-print-sysroot") : NULL;
    if (root && strlen(root) > 1) PUSH(flags, format("--sysroot=%s", root));
    EACH (flag, command->flags) PUSH(flags, flag);
    return flags;
}

Strings header_flags(const Command *command) {
    const Strings flags = runtime_header_flags();
    // To name a folder again, as the system's, would move it along the include path.
    EACH (argument, command->arguments) {
        if (same(argument.flag.name, "-I") && same_file(argument.flag.value, LAST(flags)))
            return (Strings){0};
    }
    return flags;
}

static bool has_other_word_size(const Command *command) {
    bool is_narrow = sizeof(void *) < 8;
    EACH (flag, command->flags) {
        if (is_one_of(flag, "-m32 -mx32 -m64")) is_narrow = !same(flag, "-m64");
    }
    return is_narrow != (sizeof(void *) < 8);
}

// clang says aarch64-unknown-linux-gnu where gcc and the user say aarch64-linux-gnu.
static const char *without_vendor(const char *target) {
    const Strings parts = split_at(target, '-');
    Strings kept = {0};
    EACH (part, parts) {
        if (!is_one_of(part, "unknown pc")) PUSH(kept, part);
    }
    return join(kept, "-");
}

static const char *foreign_archive(const Command *command, const char *target, const char *own) {
    const char *name = base_name(own);
    Strings candidates = {0};
    EACH (argument, command->arguments) {
        if (same(argument.flag.name, "-L") && argument.flag.value)
            PUSH(candidates, path_from(argument.flag.value, name));
    }
    if (target) {
        PUSH(candidates, format("%s/%s/%s", directory_of(own), target, name));
        PUSH(candidates, format("%s/%s/%s", directory_of(own), without_vendor(target), name));
    }
    const char *found = ask_compiler(command, format("-print-file-name=%s", name));
    if (found && strchr(found, '/')) PUSH(candidates, found);
    EACH (path, candidates) {
        if (file_exists(path) && !same_file(path, own)) return path;
    }
    return NULL;
}

static const char *find_archive(const Command *command, const char *target, const char *name) {
    const char *own = path_from(runtime_folder(), name);
    if (target || has_other_word_size(command)) return foreign_archive(command, target, own);
    return file_exists(own) ? own : NULL;
}

const char *runtime_archive(const Command *command, const char *name) {
    return find_archive(command, foreign_target(command), name);
}

static void add_for_linker(Strings *words, const char *word) {
    PUSH(*words, "-Xlinker");
    PUSH(*words, word);
}

typedef enum { NOT_NAMED, NAMED_BY_FLAG, NAMED_BY_PATH } Naming;

static Naming naming_of_runtime(const Command *command) {
    EACH (argument, command->arguments) {
        const Flag flag = argument.flag;
        if (same(flag.name, "-l") && same(flag.value, "hbrt")) return NAMED_BY_FLAG;
        if (argument.input && starts_with(base_name(flag.name), "libhbrt.")) return NAMED_BY_PATH;
    }
    return NOT_NAMED;
}

bool add_runtime(const Command *command, Strings *words) {
    const char *target = foreign_target(command);
    const bool is_native = !target && !has_other_word_size(command);
    const char *own = path_from(runtime_folder(), archive_name);
    const Naming naming = naming_of_runtime(command);
    if (naming == NOT_NAMED) {
        // The archive adds nothing to a program that does not use it, and no run-time dependency.
        const char *archive = find_archive(command, target, archive_name);
        if (!archive) return false;
        add_for_linker(words, archive);
        // Exported, one library's part of the runtime would be mixed with another's.
        add_for_linker(words, format("--exclude-libs=%s", archive_name));
    } else if (naming == NAMED_BY_FLAG && is_native && !starts_with(own, "/usr/lib")) {
        PUSH(*words, format("-L%s", runtime_folder()));
        if (!has_flag(command, "-static -static-pie"))
            add_for_linker(words, format("-rpath=%s", runtime_folder()));
    }
    // The user's may come before the objects that need it, as in LDFLAGS.
    if (naming == NAMED_BY_FLAG) PUSH(*words, "-lhbrt");
    // Only where it is needed, or a configure script would find its functions in the C library.
    const char *maths = RUNTIME_NEEDS_LIBM || !is_native ? ",-lm" : "";
    if (!has_flag(command, "-nostdlib -nodefaultlibs"))
        PUSH(*words, format("-Wl,--push-state,--as-needed,-lpthread%s,--pop-state", maths));
    return true;
}
