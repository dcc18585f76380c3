// The part that each operation plays while later calls run ahead of an earlier one.
#ifndef HBGEN_ROLES_H
#define HBGEN_ROLES_H

#include "analysis/marks.h"
#include "analysis/obstacle.h"

// How an operation takes part when later calls run ahead of an earlier one.
typedef enum {
    ROLE_NONE,  // nothing runs ahead through it: all earlier calls finish first
    ROLE_EARLY, // it may run ahead
    ROLE_LATE   // it waits for the replay, and calls after it need not wait for it
} Role;

typedef struct {
    Role role;
    Obstacle obstacle; // why its role is ROLE_NONE, where that keeps calls apart
    Obstacle delay;    // why it is late, if not for a value that it uses
    const Op *rejoin;  // where the arms of a late branch meet, or the arm that is guessed
    bool is_guess;
} OpRole;

struct Roles {
    const OpRole *ops;
    // What makes an HB_FOR's iterations depend on each other. If anything does, the roles are
    // unfinished.
    Obstacle dependence;
    bool has_steps, guesses; // see analysis/steps.h
    Bits checked;
};

static inline Role role_of(const FunctionFacts *facts, const Op *op) {
    return facts->roles->ops[op->number].role;
}

static inline Obstacle obstacle_at(const FunctionFacts *facts, const Op *op) {
    return facts->roles->ops[op->number].obstacle;
}

static inline const Op *rejoin_of(const FunctionFacts *facts, const Op *op) {
    return facts->roles->ops[op->number].rejoin;
}

static inline bool is_guess(const FunctionFacts *facts, const Op *op) {
    return facts->roles->ops[op->number].is_guess;
}

// Whether a call there is a step. Those in an HB_FOR never are.
static inline bool is_in_steps(const FunctionFacts *facts, const Op *op) {
    return facts->roles->has_steps && !hb_for_around(op);
}

static inline bool is_checked(const FunctionFacts *facts, const Op *op) {
    return bits_has(facts->roles->checked, op->number);
}

// Where running ahead goes on after `op`, which is late.
static inline const Op *after_late(const FunctionFacts *facts, const Op *op) {
    return rejoin_of(facts, op) ? rejoin_of(facts, op) : op->next;
}

#endif
