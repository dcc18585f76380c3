#include "front/header_paths.h"

#include "configuration.h"
#include "support/files.h"

#include <glob.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char forwarders_folder[] = "/hbgen-forwarders";
static const char *program_name = "hbgen";

void set_program_name(const char *name) { program_name = name; }

static const char *executable_path(void) {
    const char *linked = real_path("/proc/self/exe");
    if (linked) return linked;
    if (strchr(program_name, '/')) return real_path(program_name);
    for (const char *rest = getenv("PATH"); rest && *rest; rest += *rest == ':') {
        const size_t length = strcspn(rest, ":");
        const char *candidate = path_from(length ? copy_bytes(rest, length) : ".", program_name);
        if (access(candidate, X_OK) == 0) return real_path(candidate);
        rest += length;
    }
    return NULL;
}

// The installed folder if it holds `witness`, or else the one that hbgen was built with.
static const char *find_folder(const char *installed, const char *built, const char *witness) {
    const char *executable = executable_path();
    const char *folder = executable ? real_path(path_from(directory_of(executable), installed)) : 0;
    return folder && file_exists(path_from(folder, witness)) ? folder : built;
}

Strings runtime_header_flags(void) {
    const char *include = find_folder(INSTALLED_INCLUDE_DIR, BUILT_INCLUDE_DIR, "hbgen.h");
    Strings flags = {0};
    // The C library's folder must stay behind the built-in headers, which wrap some of its own.
    PUSH(flags, same(include, "/usr/include") ? "-idirafter" : "-isystem");
    PUSH(flags, include);
    return flags;
}

const char *runtime_folder(void) {
    return find_folder(INSTALLED_LIBRARY_DIR, BUILT_LIBRARY_DIR, "libhbrt.a");
}

Strings header_path_flags(void) {
    Strings flags = runtime_header_flags();
    PUSH(flags, "-resource-dir");
    PUSH(flags,
         find_folder(INSTALLED_CLANG_RESOURCE_DIR, BUILT_CLANG_RESOURCE_DIR, "include/stddef.h"));
    PUSH(flags, format("-idirafter%s", forwarders_folder));
    return flags;
}

static Source forwarder_to(const char *header) {
    // clang does not know the form of this attribute that names a deallocator.
    const char *text = format("#pragma push_macro(\"__malloc__\")\n"
                              "#define __malloc__(...) __malloc__\n"
                              "#include \"%s\"\n"
                              "#pragma pop_macro(\"__malloc__\")\n",
                              header);
    return (Source){path_from(forwarders_folder, base_name(header)), text, strlen(text)};
}

Sources gcc_header_forwarders(void) {
    static const char *const names[] = {"omp.h", "openacc.h", "quadmath.h", "backtrace.h",
                                        "backtrace-supported.h"};
    Sources forwarders = {0};
    glob_t folders = {0};
    if (glob("/usr/lib/gcc/*/*/include", 0, NULL, &folders) == 0) {
        for (size_t i = 0; i < COUNT_OF(names); i++) {
            const char *header = path_from(folders.gl_pathv[folders.gl_pathc - 1], names[i]);
            if (file_exists(header)) PUSH(forwarders, forwarder_to(header));
        }
    }
    globfree(&folders);
    return forwarders;
}
