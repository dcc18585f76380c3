// Facts that the roles rest on: which operations lead to a call, which are its guards and
// arguments, which count a variable on, and which links the recursion follows.
#ifndef HBGEN_STEERING_H
#define HBGEN_STEERING_H

#include "analysis/dataflow.h"

typedef struct {
    bool leads_to_call;
    bool is_side_call;     // of another annotated function, with nothing else to overlap
    bool is_guard;         // it decides whether some call is made
    bool steers;           // the promise covers what it reads, as a guard or an argument
    const Symbol *counter; // the variable that it moves on, in the one direction that it ever moves
    Bits controlled;       // see analysis/control.h
} OpSteering;

struct Steering {
    const OpSteering *ops;
    LinkSet descents; // the links that the recursion follows
};

const Steering *find_steering(const FunctionFacts *facts);

static inline bool leads_to_call(const FunctionFacts *facts, const Op *op) {
    return facts->steering->ops[op->number].leads_to_call;
}

static inline bool is_side_call(const FunctionFacts *facts, const Op *op) {
    return facts->steering->ops[op->number].is_side_call;
}

static inline bool is_guard(const FunctionFacts *facts, const Op *op) {
    return facts->steering->ops[op->number].is_guard;
}

static inline bool steers(const FunctionFacts *facts, const Op *op) {
    return facts->steering->ops[op->number].steers;
}

static inline const Symbol *counter_of(const FunctionFacts *facts, const Op *op) {
    return facts->steering->ops[op->number].counter;
}

static inline bool controls(const FunctionFacts *facts, const Op *branch, const Op *op) {
    return bits_has(facts->steering->ops[branch->number].controlled, op->number);
}

#endif
