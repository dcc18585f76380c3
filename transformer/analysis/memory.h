// What the alias analysis needs to know of a whole graph: when objects escape, and what is written.
#ifndef HBGEN_MEMORY_H
#define HBGEN_MEMORY_H

#include "analysis/dataflow.h"
#include "effects/alias.h"

struct Memory {
    const ObjectSet *escaped; // by the end of each operation
    Accesses writes;
};

const Memory *find_memory(const FunctionFacts *facts);
// For an access of `op`, and one that came before it.
Setting setting_at(const FunctionFacts *facts, const Op *op);
// The operation's own, and then its callee's.
Accesses all_accesses_of(const FunctionFacts *facts, const Op *op);

#endif
