// Which operations each branch decides about, by the graph's edges and not by the order of the
// text.
#ifndef HBGEN_CONTROL_H
#define HBGEN_CONTROL_H

#include "ir/graph.h"
#include "support/bits.h"

// By operation: those that may run after it, before the point where all its arms meet again. It is
// empty for one that does not branch.
const Bits *find_controlled(const Graph *graph);
// The operations that may run after `op`.
Bits reachable_after(const Op *op);
// The nearest call from `op` on, which may be `op` itself; or null.
const Op *next_call(const Op *op);

#endif
