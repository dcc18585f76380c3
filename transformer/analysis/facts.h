// All that is known of one function's graph. Each analysis reads the results before its own, and
// returns a new one that nothing changes afterwards. Its header has the accessors.
#ifndef HBGEN_FACTS_H
#define HBGEN_FACTS_H

#include "ir/graph.h"
#include "support/bits.h"

typedef struct Dataflow Dataflow;
typedef struct Steering Steering;
typedef struct Roles Roles;
typedef struct Slices Slices;
typedef struct LoopRanges LoopRanges;
typedef struct Forks Forks;

// In the order that they are found.
typedef struct {
    const Graph *graph;
    const Dataflow *dataflow;
    const Steering *steering; // null where no overlap was looked for, or the verdict is serial
    const Roles *roles;
    const Slices *slices;
    const LoopRanges *ranges;
    const Forks *forks;
} FunctionFacts;

// In the order of the cycle's functions.
typedef LIST(const FunctionFacts *) CycleFacts;

static inline size_t index_in_cycle(const Function *function) {
    size_t index = 0;
    while (function->cycle->functions.items[index] != function) index++;
    return index;
}

static inline const FunctionFacts *facts_of(CycleFacts facts, const Function *function) {
    return facts.items[index_in_cycle(function)];
}

#endif
