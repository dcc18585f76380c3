// Whether some statements can run later, in a function of their own, from values taken now.
#ifndef HBGEN_DEFERRAL_H
#define HBGEN_DEFERRAL_H

#include "sharing/effect.h"
#include "sharing/flow.h"

// Fills in the effect's deferral, for its spots from first to last. Returns why they cannot be
// deferred, or null.
const char *find_deferral(const Flow *flow, SharedEffect *effect);
// Whether its text would mean something else before the function, or on one line.
bool has_directive_in_the_way(const SharedEffect *effect);

#endif
