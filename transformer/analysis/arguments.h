// How the arguments of two sibling calls seem to relate. This is a guess, for suspicion alone.
#ifndef HBGEN_ARGUMENTS_H
#define HBGEN_ARGUMENTS_H

#include "analysis/dataflow.h"

// The sets are of one call's parameters.
typedef struct {
    ParameterSet same;      // the other call gets the same value in the same place
    ParameterSet crossed;   // it gets the same pointer as another parameter
    ParameterSet passed_on; // both get the caller's own pointer, however it is wrapped
    ParameterSet sizes;     // each is a fraction of the caller's, so it says how much and not where
    ParameterSet walks;     // the caller's, or a step away from that, as in `x + 1`
    ParameterSet divides;   // as at the middle of a range, or a pivot
    ParameterSet branches;  // as in a heap's `2 * i + 1`
    ParameterSet strides;   // each is the caller's plus a constant, so that two routes soon meet
    ParameterSet nulls;     // this call gets a null pointer
    LinkSet common_links;   // both are given what these lead to, while other links part them
} Relation;

// Of `call` to `other`. `unchanged` are the values that may be the same at both.
Relation relate_arguments(const FunctionFacts *facts, const Op *call, const Op *other,
                          Bits unchanged);
// Of a call in an HB_FOR to itself in another iteration.
Relation relate_iterations(const FunctionFacts *facts, const Op *call, const Loop *hb_for);
// By operation: the values that may be the same there as at `start`.
const Bits *find_unchanged_since(const FunctionFacts *facts, const Op *start);

#endif
