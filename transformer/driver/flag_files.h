// Gathers the compiler's flags from the files that the command line names.
#ifndef HBGEN_FLAG_FILES_H
#define HBGEN_FLAG_FILES_H

#include "driver/options.h"
#include "front/command_words.h"
#include "front/compile_commands.h"

// Puts the flags of -p and --flags-file before those of the command line, so that those win, and
// expands each @FILE. Reports a fault and returns false.
bool gather_compiler_flags(Options *options);
// The same, with one entry of the database in place of -p.
bool gather_flags_of_command(CompileCommand command, Options *options);

#endif
