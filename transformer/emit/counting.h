// Arithmetic on the iterations of a counted loop.
#ifndef HBGEN_COUNTING_H
#define HBGEN_COUNTING_H

#include "emit/machine.h"

// Of `value`, or else of the index, as an hbrt_index.
const char *position_text(Naming naming, const Loop *loop, const char *value);
// How many iterations follow the current one in a segment that ends in the loop `last_loop`, or in
// no segment if that is null.
const char *iterations_left(const Machine *machine, Naming naming, const Loop *loop,
                            const char *last_loop);
bool runs_in_strips(const Machine *machine, const FunctionFacts *facts, const Loop *loop);
// What goes before `op` if it starts or ends an iteration of such a loop.
Code *write_strip(Machine *machine, Copy *copy, const Op *op, Code *last);

#endif
