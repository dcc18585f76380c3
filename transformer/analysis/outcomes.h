// What depends on the results of calls that may still be running. A search guesses only such a
// test: one that waits for any other reason may be all that makes the next call safe.
#ifndef HBGEN_OUTCOMES_H
#define HBGEN_OUTCOMES_H

#include "analysis/pending.h"

typedef struct {
    Bits values;
    Pending places; // what the calls, and the operations that use their results, write
} Outcomes;

// Returns whether `into` grew.
bool merge_outcomes(Outcomes *into, const Outcomes *from);
bool needs_outcome(const FunctionFacts *facts, Ledger *ledger, const Outcomes *outcomes,
                   const Op *op);
// Moves past `op`, and takes what it leaves for an outcome or not.
void pass_outcomes(const FunctionFacts *facts, const Ledger *ledger, Outcomes *outcomes,
                   const Op *op, bool is_outcome);

#endif
