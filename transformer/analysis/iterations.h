// What passes from one iteration of a loop to the next.
#ifndef HBGEN_ITERATIONS_H
#define HBGEN_ITERATIONS_H

#include "analysis/memory.h"

// The values that one iteration leaves for the next, or for what follows the loop.
Bits carried_values(const FunctionFacts *facts, const Loop *loop);
// The writes to locals in memory that iterations may make in turn. Any that is not proved to be
// each iteration's own is one, since the promise allows it.
Accesses accumulating_writes(const FunctionFacts *facts, const Loop *loop);
// Whether iterations may update anything in turn, be it a value or memory.
bool accumulates(const FunctionFacts *facts, const Loop *loop);

#endif
