// Accumulation in loops. Where all that a loop does late is fold terms into integers, each
// range of iterations keeps totals of its own, and the join combines those. Nothing is then logged
// or replayed per iteration.
#ifndef HBGEN_REDUCE_H
#define HBGEN_REDUCE_H

#include "analysis/forks.h"
#include "optimise/fold.h"

typedef struct {
    Symbol *total;
    Fold fold;
} Reduction;
typedef LIST(Reduction) Reductions;

typedef struct {
    const Loop *loop;
    Reductions reductions;
    Symbols moved; // what its header changes that is needed after it
} ReducedLoop;
// None lies inside another.
typedef LIST(const ReducedLoop *) ReducedLoops;

// The loops whose ranges can each keep totals of their own.
ReducedLoops find_reductions(CycleFacts cycle);
// Null if there is none.
const ReducedLoop *reduced_loop_around(ReducedLoops loops, const Op *op);

#endif
