// A function's opening, as far as it can tell a base case and deal with it. A copy of that spares
// such a call its frame or its guard, and tells try_promote that it is not worth a task.
#ifndef HBGEN_PEEL_H
#define HBGEN_PEEL_H

#include "analysis/dataflow.h"
#include "optimise/switches.h"

typedef struct {
    CycleFacts facts;
    const Bits *copyable; // by function: the operations that a copy may hold at all
} Peeling;

Peeling find_peeling(CycleFacts cycle);

// Each gives the operations that a copy holds. From any other, the call starts again as usual.

// Without reading memory.
Bits arithmetic_base_case_ops(const Peeling *peeling, const Function *function);
// With any effects, once it is sure to return.
Bits base_case_ops(const Peeling *peeling, const Function *function);
// Only as far as that: the operations from which every path returns soon, with no recursive call,
// and those that lead there.
Bits quickly_returning_ops(const FunctionFacts *facts);
// `quick` are the quickly returning ones. Only the first few are taken, since each call copies
// them.
Bits probed_ops(const Peeling *peeling, const Function *function, Bits quick);

#endif
