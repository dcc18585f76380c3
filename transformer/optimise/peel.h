// Base-case peeling. A call first runs a copy of the callee's opening, and pushes its frame only if
// that copy does not return. It is exact for any function: the same operations run in the same
// order, and only the push comes later. Two levels deep, a leaf's parent needs no frame either.
#ifndef HBGEN_PEEL_H
#define HBGEN_PEEL_H

#include "analysis/dataflow.h"
#include "optimise/switches.h"

typedef enum {
    COPY_ANYTHING,
    COPY_READS,     // nothing that writes, since the copy's work is thrown away
    COPY_ARITHMETIC // nor reads memory, nor changes a parameter
} CopyLimit;

typedef struct {
    CycleFacts facts;
    const Bits *copyable; // by function: the operations that a copy may hold at all
} Peeling;

Peeling find_peeling(CycleFacts cycle);

// The operations of the function from which a copy, `depth` calls deep at most, can return.
Bits peelable_ops(const Peeling *peeling, const Function *function, unsigned depth,
                  CopyLimit limit);
// Those from which every path returns soon, with no recursive call.
Bits quickly_returning_ops(const FunctionFacts *facts);
// Those from which a copy that only reads can get to one of them.
Bits probed_ops(const Peeling *peeling, const Function *function);
// How many levels to peel at calls to this function; 0 for none.
unsigned peel_depth(const Peeling *peeling, const Function *callee, const Switches *switches);

#endif
