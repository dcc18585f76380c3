// The operations that read the same in every copy of a function.
#ifndef HBGEN_OPERATIONS_H
#define HBGEN_OPERATIONS_H

#include "emit/machine.h"

// Any operation but a call or a return, as the user wrote it. Returns null after a branch.
Code *write_plain_op(Machine *machine, Copy *copy, const Op *op, Code *last);
// The same, going on to the copy of the next operation.
void copy_op(Machine *machine, Copy *copy, const Op *op, Code *last);
// Sets the callee's parameters, at `level`, to the call's arguments.
Code *write_arguments(Machine *machine, Code *last, Naming naming, const Op *call, unsigned level);
// Puts what a return gives in `place`, or drops it.
Code *write_result(const Machine *machine, const Copy *copy, const Op *op, Code *last,
                   const char *place);

#endif
