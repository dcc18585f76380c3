// The uses of what HB_BOUND names: the reads that may see an earlier value, and the writing `if`s.
#ifndef HBGEN_BOUNDS_H
#define HBGEN_BOUNDS_H

#include "sharing/effect.h"
#include "sharing/flow.h"

// Refuses a function of the cycle if a bound is no shared number, or is written without its test.
void check_bounds(const Cycle *cycle);

typedef bool CanEdit(const void *context, const Body *body);

// Takes the reads that may go by a view out of the flow, and returns them as effects, with the
// filters. Sets `uses` to an entry for each annotation.
SharedEffects find_views_of_bounds(Flow *flow, CanEdit *can_edit, const void *context,
                                   BoundUses *uses);

// The text of a number that the cycle reads as a bound might be read, and writes only under its
// test; or null.
const char *likely_bound(const Flow *flow, const Spot *read);

#endif
