// The commands that a build's compile_commands.json records.
#ifndef HBGEN_COMPILE_COMMANDS_H
#define HBGEN_COMPILE_COMMANDS_H

#include "front/command_words.h"

typedef struct {
    const char *directory;
    const char *file; // as seen from the current directory
    Strings words;
} CompileCommand;
typedef LIST(CompileCommand) CompileCommands;

// Each of these reports a fault and returns false. `database` is the file, or its folder.
bool read_compile_commands(const char *database, CompileCommands *commands);
// Adds the flags that bear on the meaning of the command's file.
bool add_command_flags(CompileCommand command, Expansion *flags);
// The same for the first entry for `source_path`.
bool add_recorded_flags(const char *database, const char *source_path, Expansion *flags);

#endif
