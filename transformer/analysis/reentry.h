// Proves that no call comes back to its caller's node. If only the node decides which calls are
// made and on which nodes, a call that came back to it would go the same way again, for ever. So
// in a program that ends, what each activation does to its own node never meets its callers'.
#ifndef HBGEN_REENTRY_H
#define HBGEN_REENTRY_H

#include "analysis/steering.h"

// The parameters that point to such a node.
Symbols find_unrevisited_nodes(const FunctionFacts *facts);
// Whether the access stays inside the one object that `parameter` points to.
bool is_at_node(const Access *access, const Symbol *parameter);

#endif
