// What running ahead and the replay each have to do. The replay needs the late operations, and
// whatever they and the serial code after them use; it recomputes what it can, and reads the rest
// from the log. Running ahead needs the calls, their guards, and what it must log.
#ifndef HBGEN_SLICES_H
#define HBGEN_SLICES_H

#include "analysis/roles.h"

typedef struct {
    Bits live_ahead, live_in_replay; // on entry
    bool runs_ahead, runs_in_replay;
    Bits logged; // what it changes early that the replay needs
} OpSlice;

struct Slices {
    const OpSlice *ops;
};

const Slices *find_slices(const FunctionFacts *facts);
const Slices *no_slices(const Graph *graph);
// Whether the replay can work out what `op` does, rather than read it from the log.
bool is_repeatable(const FunctionFacts *facts, const Op *op);

// The replay may then go on as the serial code.
static inline bool ends_step(const FunctionFacts *facts, const Op *op) {
    return op->kind == OP_CALL && is_in_steps(facts, op);
}

static inline Bits live_ahead(const FunctionFacts *facts, const Op *op) {
    return facts->slices->ops[op->number].live_ahead;
}

static inline Bits live_in_replay(const FunctionFacts *facts, const Op *op) {
    return role_of(facts, op) == ROLE_NONE ? live_at(facts, op)
                                           : facts->slices->ops[op->number].live_in_replay;
}

static inline bool runs_ahead(const FunctionFacts *facts, const Op *op) {
    return facts->slices->ops[op->number].runs_ahead;
}

static inline bool runs_in_replay(const FunctionFacts *facts, const Op *op) {
    return facts->slices->ops[op->number].runs_in_replay;
}

static inline Bits logged_at(const FunctionFacts *facts, const Op *op) {
    return facts->slices->ops[op->number].logged;
}

#endif
