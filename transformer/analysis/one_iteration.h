// What an iteration of a loop changes and touches.
#ifndef HBGEN_ANALYSIS_ONE_ITERATION_H
#define HBGEN_ANALYSIS_ONE_ITERATION_H

#include "analysis/memory.h"

typedef struct {
    const FunctionFacts *facts;
    const Loop *loop;
    Symbols changed;  // anywhere in the loop
    Symbols counters; // those of them that only its header moves, and always one way
    Accesses accesses;
} Iteration;

// Under HB_PARALLEL_UNCHECKED, code with effects of its own is trusted to take locks.
bool is_trusted(const FunctionFacts *facts, const Op *op);
Iteration iteration_of(const FunctionFacts *facts, const Loop *loop);
const Symbol *counter_in(const Iteration *iteration, Path path);
bool moves_in_loop(const Iteration *iteration, const Node *factor);
LoopSet bit_of(const Iteration *iteration);

#endif
