#include "launcher/command.h"

#include "front/command_words.h"
#include "support/files.h"

#include <string.h>

static Goal goal_of(const char *flag) {
    if (is_one_of(flag, "-c -S -fsyntax-only --analyze -r -Wl,-r -Wl,--relocatable"))
        return GOAL_OBJECT;
    if (same(flag, "-E")) return GOAL_PREPROCESS;
    if (is_one_of(flag, "-M -MM")) return GOAL_DEPENDENCIES;
    const bool asks = is_one_of(flag, "--version --help -dumpversion -dumpmachine -dumpspecs") ||
                      starts_with(flag, "-print-") || starts_with(flag, "--print-");
    return asks ? GOAL_ANSWER : GOAL_LINK;
}

static InputKind kind_of_language(const char *language) {
    if (same(language, "c")) return INPUT_C;
    if (ends_with(language, "-header")) return INPUT_HEADER;
    return is_one_of(language, "c++ objective-c objective-c++") ? INPUT_OTHER_SOURCE : INPUT_OTHER;
}

static InputKind kind_of_file(const char *path, const char *compiler) {
    const char *extension = extension_of(path);
    if (same(extension, ".c") || same(path, "-"))
        return strstr(base_name(compiler), "++") ? INPUT_OTHER_SOURCE : INPUT_C;
    if (is_one_of(extension, ".h .hh .H .hp .hxx .hpp .HPP .h++ .tcc")) return INPUT_HEADER;
    return is_one_of(extension, ".cc .cp .cxx .cpp .CPP .c++ .C .m .mm .M") ? INPUT_OTHER_SOURCE
                                                                            : INPUT_OTHER;
}

bool read_command(Strings given, Command *command) {
    Expansion expansion = {.keeps_unreadable = true};
    if (!expand_response_files(given, &expansion)) return false;
    const Strings words = expansion.words;
    *command = (Command){.given = given, .words = words, .flags = meaningful_flags(words, NULL)};
    const size_t first = count_program_words(given);
    const char *compiler = "";
    for (size_t at = 0; at < first; at++) {
        compiler = given.items[at];
        PUSH(command->program, compiler);
    }

    const char *language = "none";
    bool has_linker_input = false;
    for (size_t at = first; at < words.count; at += LAST(command->arguments).flag.length) {
        const char *word = words.items[at];
        Argument argument = {.flag = flag_at(words, at), .word = at};
        const Flag flag = argument.flag;
        if (word[0] != '-' || !word[1]) {
            argument.input =
                same(language, "none") ? kind_of_file(word, compiler) : kind_of_language(language);
        }
        if (same(flag.name, "-x") && flag.value) language = flag.value;
        if (goal_of(word) > command->goal) command->goal = goal_of(word);
        if (goal_of(flag.name) > command->goal) command->goal = goal_of(flag.name);
        has_linker_input = has_linker_input || (argument.input && argument.input != INPUT_HEADER) ||
                           is_one_of(flag.name, "-l -Xlinker") || starts_with(word, "-Wl,");
        PUSH(command->arguments, argument);
    }
    if (command->goal == GOAL_LINK && !has_linker_input) command->goal = GOAL_OBJECT;
    if (command->arguments.count && LAST(command->arguments).flag.lacks_value)
        command->goal = GOAL_ANSWER;
    return true;
}

bool has_flag(const Command *command, const char *names) {
    EACH (argument, command->arguments) {
        if (!argument.input && is_one_of(argument.flag.name, names)) return true;
    }
    return false;
}

const char *flag_value(const Command *command, const char *name) {
    const char *value = NULL;
    EACH (argument, command->arguments) {
        if (same(argument.flag.name, name)) value = argument.flag.value;
    }
    return value;
}
