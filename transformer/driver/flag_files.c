#include "driver/flag_files.h"

#include "front/compile_commands.h"
#include "front/flags.h"
#include "support/files.h"

#include <errno.h>
#include <string.h>

// One flag on each line, with no quoting. A line of several starts with "SHELL:", as in CMake.
static bool add_flags_file(const char *path, Expansion *flags) {
    Text contents = {0};
    if (!read_file(path, &contents)) {
        report_error((Location){.path = path}, "cannot read the flags: %s", strerror(errno));
        return false;
    }
    for (const char *rest = text_string(&contents); *rest;) {
        const size_t length = strcspn(rest, "\r\n");
        const char *line = copy_bytes(rest, length);
        Strings words = {0};
        if (starts_with(line, "SHELL:")) {
            words = split_words(line + strlen("SHELL:"));
        } else if (length) {
            PUSH(words, line);
        }
        if (!expand_response_files(words, flags)) return false;
        rest += length + strspn(rest + length, "\r\n");
    }
    return true;
}

static bool add_own_flags(Options *options, Expansion flags) {
    EACH (path, options->flags_files) {
        if (!add_flags_file(path, &flags)) return false;
    }
    if (!expand_response_files(options->compiler_flags, &flags)) return false;
    options->compiler_flags = meaningful_flags(flags.words, NULL);
    options->response_files = flags.files;
    return true;
}

bool gather_compiler_flags(Options *options) {
    Expansion flags = {0};
    const char *database = options->database_directory;
    return (!database || add_recorded_flags(database, options->input, &flags)) &&
           add_own_flags(options, flags);
}

bool gather_flags_of_command(CompileCommand command, Options *options) {
    Expansion flags = {0};
    return add_command_flags(command, &flags) && add_own_flags(options, flags);
}
