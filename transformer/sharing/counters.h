// Tells an index that a shared counter gives, as in `out[n++]`, from one that a call picks for
// itself.
#ifndef HBGEN_COUNTERS_H
#define HBGEN_COUNTERS_H

#include "sharing/flow.h"

// Whether the spot may give a pointer to another element than its operand's, as `a + i`, `a[i]`,
// `p++` and bsearch do.
bool moves_pointer(const Spot *spot);
// Whether the value comes from shared state, and nothing of the call's own goes into it.
bool is_counted(const Flow *flow, const Instance *instance, const Spot *index);

#endif
