// The routes of what code without a body does: the C library's, and unknown code.
#ifndef HBGEN_BODILESS_H
#define HBGEN_BODILESS_H

#include "effects/summary.h"
#include "sharing/flow.h"

// `given` has a set for each argument. Returns where the result may point.
Routes follow_bodiless(Flow *flow, Instance *instance, const Spot *spot, Callee callee,
                       const Routes *given);
// What a variadic helper does with the arguments that it does not name is not followed.
void follow_extra_arguments(Flow *flow, Instance *instance, const Spot *call, Callee callee,
                            const Routes *given);

// Whether it is a call of outside code that is given a workspace, and so uses only its arguments.
bool is_move(const Flow *flow, const Instance *instance, const Spot *call);
// Once the workspaces are known: takes back what was assumed of moves.
void settle_outside_calls(Flow *flow, Instance *instance);

bool is_stream(const Type *type);
// Whether the call may take or release a lock. No branch may wait for its turn while it holds one.
bool may_take_lock(const Spot *call);

#endif
