// The first branch changes a workspace or shared state where the program has it. A variable in the
// same cache line would then be slow for every other thread to read.
#ifndef HBGEN_CACHE_LINES_H
#define HBGEN_CACHE_LINES_H

#include "emit/machine.h"

// Declarations for the end of the file that keep such variables apart; or "".
const char *print_own_lines(Machines machines);

#endif
