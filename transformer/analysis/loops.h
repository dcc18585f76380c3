// Whether later iterations of a loop can be given away without running the ones before them.
#ifndef HBGEN_LOOPS_H
#define HBGEN_LOOPS_H

#include "analysis/slices.h"

typedef struct {
    bool has_range;  // its later iterations can be given away
    bool is_counted; // the count that it is written with holds while running ahead
    bool is_walked;  // it has no count, but its step and test can run without its body
} LoopRange;

struct LoopRanges {
    const LoopRange *loops;
};

// Whether the roles leave it open that a loop outside any HB_FOR gets a range.
bool may_be_divided(const FunctionFacts *facts, const Loop *loop);
const LoopRanges *find_ranges(const FunctionFacts *facts, bool may_walk);
const LoopRanges *no_ranges(const Graph *graph);

static inline bool has_range(const FunctionFacts *facts, const Loop *loop) {
    return facts->ranges->loops[loop->number].has_range;
}

static inline bool is_counted(const FunctionFacts *facts, const Loop *loop) {
    return facts->ranges->loops[loop->number].is_counted;
}

static inline bool is_walked(const FunctionFacts *facts, const Loop *loop) {
    return facts->ranges->loops[loop->number].is_walked;
}

#endif
