// What the promise proves about the parent's own accesses. If one call, with its arguments, is sure
// to write a place, then no other call touches it; and if it is sure to read one, none writes it.
#ifndef HBGEN_CLAIMS_H
#define HBGEN_CLAIMS_H

#include "analysis/memory.h"

typedef enum { CLAIM_NONE, CLAIM_READ, CLAIM_WRITE } Claim;

// Then nothing that is yet to come is sure to happen.
static inline bool may_stop_short(const FunctionFacts *facts) {
    return facts->graph->function->summary->traits & (EFFECT_ENDS | EFFECT_JUMPS);
}

// What the last call before `op`, or the first after it, is sure to do to a place that `op` names.
Claim claim_before(const FunctionFacts *facts, const Op *op, Path place);
Claim claim_after(const FunctionFacts *facts, const Op *op, Path place);
// Whether no later call can come back to the node that `parameter` points to, because any
// activation on it would write what the last call before `op` is sure to touch.
bool bars_return_to(const FunctionFacts *facts, const Op *op, const Symbol *parameter);
// Whether an activation that runs `op` is sure to write the place too, before or after.
bool is_surely_written(const FunctionFacts *facts, const Op *op, Path place);
// Whether the block that holds the place is sure to be freed before the next call, so that nothing
// from then on touches it.
bool is_freed_after(const FunctionFacts *facts, const Op *op, Path place);

#endif
