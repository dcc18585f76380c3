// Follows the code from each call onward as if the call had not yet returned. An operation that
// needs nothing of it is early; one that only has to happen afterwards is late; at any other,
// running ahead stops. Inside an HB_FOR the unit is the iteration: its calls return before it goes
// on, and only what it accumulates is late.
#ifndef HBGEN_ASSIGN_ROLES_H
#define HBGEN_ASSIGN_ROLES_H

#include "analysis/marks.h"
#include "analysis/roles.h"

const Roles *find_roles(const FunctionFacts *facts, Marks marks);
const Roles *no_roles(const Graph *graph);

#endif
