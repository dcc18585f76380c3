// Where the promise is in doubt: pairs of calls that are seen to conflict, or suspected to. This
// only ever adds order.
#ifndef HBGEN_SIBLINGS_H
#define HBGEN_SIBLINGS_H

#include "analysis/marks.h"
#include "analysis/obstacle.h"

// Keeps the answers for one graph.
typedef struct Siblings Siblings;

Siblings *new_siblings(const FunctionFacts *facts, Marks marks);
// Why `later` must wait for `earlier`, if it must.
Obstacle conflict_between(Siblings *siblings, const Site *earlier, const Site *later);
// The same for a call in an HB_FOR, and itself in other iterations.
Obstacle conflict_across_iterations(const FunctionFacts *facts, Marks marks, const Op *call);
// The writes over which every pair of calls conflicts, and that could be shared effects.
Locations contested_by_calls(CycleFacts cycle, Marks marks);

#endif
