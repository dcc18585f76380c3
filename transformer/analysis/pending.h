// The accesses that have not happened yet while code runs ahead, those of running calls and of late
// operations, and whether other code may go before them.
#ifndef HBGEN_PENDING_H
#define HBGEN_PENDING_H

#include "analysis/obstacle.h"
#include "analysis/steering.h"

// Numbers all the accesses of one graph that could be pending.
typedef struct Ledger Ledger;

typedef struct {
    Bits by_state[PATH_STATE_COUNT];
    Bits in_older_blocks;       // their pointer has since been given a new one
    Bits of_earlier_iterations; // of an HB_FOR
} Pending;

Ledger *new_ledger(const FunctionFacts *facts);
// Returns whether `into` grew.
bool merge_pending(Pending *into, const Pending *from);
// The accesses of a late operation, or of a call's callee, are put off.
void put_off(const Ledger *ledger, Pending *pending, const Op *op);
// Notes the variables that `op` changes.
void move_paths(const Ledger *ledger, Pending *pending, const Op *op);
void end_iteration(const Ledger *ledger, Pending *pending);
// Whether `op` gives the loop's local that holds the place new storage, which nothing earlier can
// touch.
bool is_renewed(const Op *op, const Access *access);

// Why the operation's own accesses, or its callee's, cannot go before those that are pending.
Obstacle collision_of_op(Ledger *ledger, const Pending *pending, const Op *op);
Obstacle collision_of_callee(Ledger *ledger, const Pending *pending, const Op *call);
// Whether the operation seems to read what a pending access writes.
bool seems_to_read_pending(Ledger *ledger, const Pending *pending, const Op *op);
// The words for two accesses that must keep their order. The later one is made at `op`.
Obstacle obstacle_of_accesses(const Access *earlier, const Access *later, const Op *op,
                              bool seem_to_meet);

#endif
