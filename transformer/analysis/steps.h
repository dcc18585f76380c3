// A function that guesses, or has workspaces, is replayed a step at a time. After each call the
// replay runs the code itself as far as its last *check*: a guess, or anything late that needs the
// workspaces or the turn. Only then does it take over what the next step has done.
#ifndef HBGEN_STEPS_H
#define HBGEN_STEPS_H

#include "analysis/roles.h"

// The arm of a late branch that a search is likely to go on by, or null.
const Op *guess_at(const FunctionFacts *facts, const Op *branch);

// Whether the branch may end the search by what was read from a workspace, alone or with the tests
// next to it. A step takes it as its own copy has it, and the replay as the last call left things.
bool may_see_a_hit(const FunctionFacts *facts, const Op *branch);

// Whether it is a call after which the runtime abandons the later steps, if a workspace's flag has
// changed.
bool may_set_flag(const Op *op);

// Whether the operation is a loop's first test, and reads the same places on every trip. The
// promise then keeps every call off them. Any other guard may be overwritten by its own call.
bool guards_every_trip(const FunctionFacts *facts, const Op *op);

// Whether a step may do the operation and then be abandoned. `stale` are the values that may not
// have been set since the last call.
bool leaves_no_trace(const FunctionFacts *facts, const Op *op, Bits stale);

// The operations that could crash where a guess is wrong, and that no later call needs. As in
// `if (!is_valid(child)) return; size += strlen(child->name);`, the guess may be their only guard.
// It goes by the roles as they stand.
Bits find_needless_risks(const FunctionFacts *facts);

// Whether the replay may do an operation that the next step has done too, on its own workspaces.
bool can_be_echoed(const FunctionFacts *facts, const Op *op);

// What the replay runs itself, given the roles as they stand.
Bits find_checked(const FunctionFacts *facts);

#endif
