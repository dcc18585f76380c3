// What passes from one iteration of a loop to the next.
#ifndef HBGEN_ITERATIONS_H
#define HBGEN_ITERATIONS_H

#include "analysis/dataflow.h"

// The values that one iteration leaves for the next, or for what follows the loop.
Bits carried_values(const FunctionFacts *facts, const Loop *loop);
// As `a[i - 1]` is to `a[i]`; or null.
const Access *read_of_other_iteration(const FunctionFacts *facts, const Loop *loop,
                                      const Access *write);
// The locals in memory that iterations update in turn, rather than each its own element.
Origins accumulated_locals(const FunctionFacts *facts, const Loop *loop);
// Whether iterations may update anything in turn, be it a value or memory.
bool accumulates(const FunctionFacts *facts, const Loop *loop);

#endif
