// A deferred statement runs after code that it came before. That is right only if the two touch
// nothing in common, apart from the state, whose uses all keep their order.
#ifndef HBGEN_STABILITY_H
#define HBGEN_STABILITY_H

#include "sharing/effect.h"
#include "sharing/flow.h"

// Null if the effect, whose operands and captures are known, means the same whenever it runs.
// Notes whether it needs the workspaces.
const char *why_unstable(const Flow *flow, SharedEffect *effect);

#endif
