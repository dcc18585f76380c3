// The machine that a command builds for, and the runtime for that machine.
#ifndef HBGEN_TARGET_H
#define HBGEN_TARGET_H

#include "launcher/command.h"

// The flags that make libclang read a source as the command's compiler does.
Strings reading_flags(const Command *command);

// The flags that the command lacks to find <hbgen.h>.
Strings header_flags(const Command *command);

// The path of one of the runtime's archives for the target, or null.
const char *runtime_archive(const Command *command, const char *name);

// Adds to a link the words that bring in the runtime, as far as the program uses it. Returns false
// if there is no runtime for the target.
bool add_runtime(const Command *command, Strings *words);

#endif
