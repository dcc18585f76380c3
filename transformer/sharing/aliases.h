// The user promises that shared state has one route. But a table in which each call has its own
// element is state only to hbgen, and the outermost call is no sibling. So an access counts as a
// use of a table unless it is proved or promised apart, and of other state where a second route
// shows.
#ifndef HBGEN_ALIASES_H
#define HBGEN_ALIASES_H

#include "sharing/flow.h"

// `picked` are the arrays that a call indexes by its own data, and `filled` those that it indexes
// by a shared counter. Returns whether any touch gained a route.
bool add_aliases(Flow *flow, Routes picked, Routes filled);

#endif
