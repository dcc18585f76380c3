// What --check adds to a command: hooks at each access to memory, and the library that they call.
#ifndef HBGEN_CHECKING_H
#define HBGEN_CHECKING_H

#include "launcher/command.h"

// They go after the user's words, and before the runtime. Reports a fault and returns false.
bool add_checking(const Command *command, Strings *words);

#endif
