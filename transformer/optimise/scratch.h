// Locals in memory that are declared above a loop of calls, and serve one iteration at a time. Each
// iteration can be given storage of its own for them.
#ifndef HBGEN_SCRATCH_H
#define HBGEN_SCRATCH_H

#include "prepare/cycle.h"

typedef struct {
    Symbol *local;
    Symbol as_declared;
} Renewal;
typedef LIST(Renewal) Renewals;

// Changes where they live, so the cycle must then be lowered again.
Renewals renew_scratch_locals(const Cycle *cycle);
void undo_renewals(Renewals renewals);

#endif
