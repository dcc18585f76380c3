// The user promises that shared state has one route. But a table in which each call has its own
// element is state only to hbgen, and the outermost call is no sibling. So where a second route
// shows, the accesses by it count as uses of the state too.
#ifndef HBGEN_ALIASES_H
#define HBGEN_ALIASES_H

#include "sharing/flow.h"

// `picked` are the arrays that a call indexes by its own data, and `filled` those that it indexes
// by state. Returns whether any touch gained a route.
bool add_aliases(Flow *flow, Routes picked, Routes filled);

#endif
