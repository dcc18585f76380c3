// Each operation's effects, liveness, and from that the frames. This is the CPS conversion and the
// defunctionalization: each site gets a frame that holds just what its continuation needs.
#ifndef HBGEN_DATAFLOW_H
#define HBGEN_DATAFLOW_H

#include "analysis/facts.h"

typedef struct {
    Effects effects; // of a call, only its arguments'
    Effects callee_effects;
    Bits uses, changes, live; // `live` on entry
    Bits overwrites;          // those of its changes that leave nothing of the old value
    bool follows_long_step;   // since the last site, or is one
} OpFlow;

typedef struct {
    Symbols saved; // the frame
    bool is_tail;
} SiteFlow;

struct Dataflow {
    const OpFlow *ops;
    const SiteFlow *sites;
    Symbols values;     // what the sets are of, each at the number that it is given here
    Symbols invariants; // the parameters that every recursive call passes on unchanged
};

const Dataflow *find_dataflow(const Graph *graph, bool drops_tail_frames);

Symbols values_in(const FunctionFacts *facts, Bits bits);
// Turns what is live after `op` into what is live before it.
void step_back(const FunctionFacts *facts, const Op *op, Bits *live);

static inline const Effects *effects_of(const FunctionFacts *facts, const Op *op) {
    return &facts->dataflow->ops[op->number].effects;
}

static inline const Effects *callee_effects_of(const FunctionFacts *facts, const Op *op) {
    return &facts->dataflow->ops[op->number].callee_effects;
}

static inline Bits uses_of(const FunctionFacts *facts, const Op *op) {
    return facts->dataflow->ops[op->number].uses;
}

static inline Bits changes_of(const FunctionFacts *facts, const Op *op) {
    return facts->dataflow->ops[op->number].changes;
}

static inline Bits overwrites_of(const FunctionFacts *facts, const Op *op) {
    return facts->dataflow->ops[op->number].overwrites;
}

static inline Bits live_at(const FunctionFacts *facts, const Op *op) {
    return facts->dataflow->ops[op->number].live;
}

static inline bool follows_long_step(const FunctionFacts *facts, const Op *op) {
    return facts->dataflow->ops[op->number].follows_long_step;
}

static inline Symbols saved_at(const FunctionFacts *facts, const Site *site) {
    return facts->dataflow->sites[site->number].saved;
}

static inline bool is_tail(const FunctionFacts *facts, const Site *site) {
    return facts->dataflow->sites[site->number].is_tail;
}

static inline bool is_invariant(const FunctionFacts *facts, const Symbol *symbol) {
    return contains_symbol(facts->dataflow->invariants, symbol);
}

#endif
