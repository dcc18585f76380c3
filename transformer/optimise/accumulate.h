// Exact accumulation. Where a function only combines its calls' results with terms of its own, by
// one integer operation that is associative and commutative, the order of combining cannot matter.
// Each activation then runs to its end with the identity in place of each result, adds what it
// would return to one total, and leaves its calls to be made afterwards. A function without a
// result qualifies too, when nothing that it does has to wait for a call.
#ifndef HBGEN_ACCUMULATE_H
#define HBGEN_ACCUMULATE_H

#include "analysis/overlap.h"
#include "optimise/fold.h"

Accumulation find_accumulation(const Overlap *overlap);

#endif
