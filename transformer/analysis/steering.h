// Facts that the roles rest on: which operations lead to a call, which compute a call's guards and
// arguments, which move a variable steadily on, and which links the recursion follows.
#ifndef HBGEN_STEERING_H
#define HBGEN_STEERING_H

#include "analysis/dataflow.h"

typedef struct {
    bool leads_to_call;
    bool steers;   // it is a call, a guard, or computes what one of those uses
    Bits advances; // the values that it moves on to something new
} OpSteering;

struct Steering {
    const OpSteering *ops;
    Strings descents; // the links that the recursion follows
};

const Steering *find_steering(const FunctionFacts *facts);

static inline bool leads_to_call(const FunctionFacts *facts, const Op *op) {
    return facts->steering->ops[op->number].leads_to_call;
}

static inline bool steers(const FunctionFacts *facts, const Op *op) {
    return facts->steering->ops[op->number].steers;
}

static inline Bits advances_of(const FunctionFacts *facts, const Op *op) {
    return facts->steering->ops[op->number].advances;
}

#endif
