// Writes the calls that a cycle makes through pointers as direct ones, behind tests of the pointer.
// The passes then run on the result, and need no case for pointers.
#ifndef HBGEN_POINTER_CALLS_H
#define HBGEN_POINTER_CALLS_H

#include "prepare/cycle.h"

typedef struct {
    Edits edits;        // in order
    bool has_functions; // they define some, which the output needs too
} DirectCalls;

// Refuses a function that has a call which cannot be written so.
DirectCalls write_direct_calls(Cycles cycles);

#endif
