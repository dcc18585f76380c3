// All that is known of one function's graph. Each analysis reads the results before its own, and
// returns a new one that nothing changes afterwards. Its header has the accessors.
#ifndef HBGEN_FACTS_H
#define HBGEN_FACTS_H

#include "ir/graph.h"
#include "support/bits.h"

typedef struct Dataflow Dataflow;
typedef struct Memory Memory;
typedef struct Steering Steering;
typedef struct Roles Roles;
typedef struct Slices Slices;
typedef struct LoopRanges LoopRanges;
typedef struct Forks Forks;

typedef struct FunctionFacts FunctionFacts;
// In the order of the cycle's functions.
typedef LIST(const FunctionFacts *) CycleFacts;

// In the order that they are found.
struct FunctionFacts {
    const Graph *graph;
    const Dataflow *dataflow;
    // These three are null where no overlap was looked for, or the verdict is serial.
    const CycleFacts *cycle;
    const Memory *memory;
    const Steering *steering;
    const Roles *roles;
    const Slices *slices;
    const LoopRanges *ranges;
    const Forks *forks;
};

static inline size_t index_in_cycle(const Function *function) { return function->place_in_cycle; }

static inline const FunctionFacts *facts_of(CycleFacts facts, const Function *function) {
    return facts.items[index_in_cycle(function)];
}

#endif
