// The ways into the native functions: from the loop, and from outside.
#ifndef HBGEN_EMIT_NATIVE_ENTRIES_H
#define HBGEN_EMIT_NATIVE_ENTRIES_H

#include "emit/machine.h"

// Where the loop goes to make a call whose frame is pushed and whose arguments are set.
Code *write_calling(Machine *machine, Part *part);

// The kind that a call from outside starts the loop with, once its native part has left frames.
void add_spilled_kind(Machine *machine, Part *part, size_t rank);

// For a call in the loop. Returns where it goes on if it needs its frame.
Code *try_base_cases(Machine *machine, Copy *copy, const Op *call, Code *last);

// The function through which a call from outside goes; `in_loop` is the one that starts the loop.
const char *print_native_start(const Machine *machine, const Part *part);
// Whether such a call starts natively, and so needs that function.
bool starts_natively(const Machine *machine, const Part *part);

#endif
