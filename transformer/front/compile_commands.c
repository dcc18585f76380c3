// libclang's reader is not used: it prefers a compile_flags.txt to the file that was asked for, and
// skips a response file that is missing.
#include "front/compile_commands.h"

#include "front/flags.h"
#include "front/json.h"
#include "support/diagnostics.h"
#include "support/files.h"

#include <errno.h>
#include <string.h>

static Location database_file(const char *database) {
    const bool is_file = same(base_name(database), "compile_commands.json");
    return (Location){.path = is_file ? database : path_from(database, "compile_commands.json")};
}

// CMake leaves in the doubled dollar that make and Ninja need.
static const char *with_single_dollars(const char *line) {
    Text text = {0};
    for (const char *found = strstr(line, "\\$$"); found; found = strstr(line, "\\$$")) {
        text_add_bytes(&text, line, (size_t)(found - line) + strlen("\\$"));
        line = found + strlen("\\$$");
    }
    text_add(&text, line);
    return text_string(&text);
}

static bool add_entry(const Json *entry, const char *home, CompileCommands *commands) {
    const Json *directory = json_member(entry, "directory", JSON_STRING);
    const Json *file = json_member(entry, "file", JSON_STRING);
    const Json *arguments = json_member(entry, "arguments", JSON_ARRAY);
    const Json *line = json_member(entry, "command", JSON_STRING);
    if (!directory || !file || !(arguments || line)) return false;
    CompileCommand command = {.directory = path_from(home, directory->string)};
    command.file = path_from(command.directory, file->string);
    if (arguments) {
        EACH (word, arguments->parts) {
            if (!word->string) return false;
            PUSH(command.words, word->string);
        }
    } else {
        command.words = split_command(with_single_dollars(line->string));
    }
    PUSH(*commands, command);
    return true;
}

bool read_compile_commands(const char *database, CompileCommands *commands) {
    const Location file = database_file(database);
    Text contents = {0};
    if (!read_file(file.path, &contents)) {
        report_error(file, "cannot read the file: %s", strerror(errno));
        report_note(file, "CMake writes it when given -DCMAKE_EXPORT_COMPILE_COMMANDS=ON");
        return false;
    }
    const Json *entries = parse_json(text_string(&contents));
    bool is_valid = entries && entries->kind == JSON_ARRAY;
    for (size_t i = 0; is_valid && i < entries->parts.count; i++)
        is_valid = add_entry(entries->parts.items[i], directory_of(file.path), commands);
    if (!is_valid) report_error(file, "this is not a valid compilation database");
    return is_valid;
}

bool add_command_flags(CompileCommand command, Expansion *flags) {
    Expansion whole = {.directory = command.directory};
    const char *target = target_in_name(command.words);
    if (target) PUSH(whole.words, format("--target=%s", target));
    if (!expand_response_files(command.words, &whole)) return false;
    const Strings meaningful = meaningful_flags(whole.words, command.directory);
    EACH (flag, meaningful) PUSH(flags->words, flag);
    EACH (file, whole.files) PUSH(flags->files, file);
    return true;
}

bool add_recorded_flags(const char *database, const char *source_path, Expansion *flags) {
    CompileCommands commands = {0};
    if (!read_compile_commands(database, &commands)) return false;
    EACH (command, commands) {
        if (same_file(command.file, source_path)) return add_command_flags(command, flags);
    }
    const Location file = database_file(database);
    report_error(file, "there is no entry for '%s'", source_path);
    report_note(file, "leave out -p, and give the file's flags after '--'");
    return false;
}
