// The sudokus of the first-hit rows.
#ifndef BENCH_PUZZLES_H
#define BENCH_PUZZLES_H

#include "implementations/implementation.h"

// The kernel's puzzle with that many clues, as 81 digits and dots; null if it has none.
const char *find_puzzle(Kernel kernel, int clues);

#endif
