// Whether a function returns, on every path, each call's result exactly once, combined by one
// operation with terms that depend on no result. Each path is run on sets of call sites: the value
// of a variable is the set of results that have been folded into it.
#ifndef HBGEN_FOLD_H
#define HBGEN_FOLD_H

#include "analysis/dataflow.h"

// An associative and commutative operation on integers.
typedef enum {
    FOLD_NOTHING,
    FOLD_ADD,
    FOLD_MULTIPLY,
    FOLD_AND,
    FOLD_OR,
    FOLD_XOR,
    FOLD_MINIMUM,
    FOLD_MAXIMUM
} Fold;

typedef struct {
    bool applies;
    const char *why_not;
    Fold fold;
    Symbols carriers; // the variables that hold partial results
} Accumulation;

// Whether the function's results are combined by a fold, and by which.
Accumulation find_fold(const FunctionFacts *facts);
// How `op` folds a term into `total`, if that is all that it does with it.
Fold fold_into(const FunctionFacts *facts, const Op *op, Symbol *total);
bool is_extreme(Fold fold); // a minimum or a maximum
// "+", "min", and so on.
const char *fold_name(Fold fold);

#endif
