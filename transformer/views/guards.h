// Checks that the compiler makes on the output: that it sees the macros, branches, types and
// enumerators on which hbgen based a cycle's code. What the output itself fixes needs none.
#ifndef HBGEN_GUARDS_H
#define HBGEN_GUARDS_H

#include "prepare/cycle.h"
#include "views/program.h"

#define REGENERATE "regenerate this file, with the flags that compile it"

typedef struct {
    const Cycle *after; // null for the end of the file
    const char *text;   // whole lines
} Guard;
typedef LIST(Guard) Guards;

// `program` is the file before any macro was expanded in it.
Guards find_guards(const Program *program, Cycles cycles);
// The macros that guards are written in, and the text around each run of them.
extern const char guard_macros[], guards_start[], guards_end[];
bool uses_guard_macros(const char *guard);

#endif
