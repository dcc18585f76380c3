// The parameters that have one value in every call of a cycle.
#ifndef HBGEN_INVARIANTS_H
#define HBGEN_INVARIANTS_H

#include "prepare/cycle.h"

// Each is one value, under its names in the cycle's functions.
typedef LIST(Symbols) Invariants;

Invariants find_invariants(const Cycle *cycle);
bool is_invariant_parameter(const Cycle *cycle, const Symbol *parameter);

#endif
