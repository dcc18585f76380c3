// Which routes are shared state, and which spots use them.
#ifndef HBGEN_STATE_H
#define HBGEN_STATE_H

#include "sharing/flow.h"

// `contested` are the writes that all siblings seem to make to one place. Returns whether there is
// any state, and fills in the spots' flags.
bool find_state(Flow *flow, Locations contested);
bool touches_state(const Touch *touch);
// At the spot or under it, but not in a helper.
bool uses_state_directly(const Spot *spot);
// The first root of state that the spot uses, for messages.
const char *state_used(const Flow *flow, const Spot *spot);

#endif
