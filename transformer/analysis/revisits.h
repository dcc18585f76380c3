// What a second visit to a node would do, if it found a member as the first visit left it. This is
// a guess, for suspicion alone.
#ifndef HBGEN_REVISITS_H
#define HBGEN_REVISITS_H

#include "analysis/steering.h"

typedef struct {
    const Node *node;  // an assignment, ++ or --; null for a write of another kind, as memset's is
    const Node *value; // null unless it replaces the old one outright
    bool is_in_helper;
} Store;

// The code behind one of `op`'s writes.
Store store_of(const FunctionFacts *facts, const Op *op, const Access *write);
// Whether the visit would come to `guard`, which `read` feeds, and then make none of the calls that
// the member has a say in.
bool is_turned_away(const FunctionFacts *facts, const Op *guard, const Access *read, Store store);

#endif
