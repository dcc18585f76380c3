// Integer expressions as a constant plus multiples of terms, so that two can be compared.
#ifndef HBGEN_INDEXES_H
#define HBGEN_INDEXES_H

#include "syntax/tree.h"

// How a variable is seen through to the expression that set it.
typedef enum {
    READING_EXACT, // only where that is sure to have the same value still
    READING_LIKELY // wherever it was set just once
} Reading;

typedef struct {
    const Node *factor;
    long long multiple;
} Term;

// Zeroed, it is 0. An exact one has no term that reads memory or has an effect.
typedef struct {
    bool is_unknown;
    long long constant;
    LIST(Term) terms;
} Index;

#define UNKNOWN_INDEX ((Index){.is_unknown = true})

Index index_of(const Node *expression, Reading reading);
// a + b * multiple
Index add_indexes(Index a, Index b, long long multiple);
bool is_constant_index(Index index);
bool is_zero_index(Index index);
// Whether both are known, and differ only by their constants.
bool have_same_terms(Index a, Index b);
bool index_mentions(Index index, const Symbol *variable);
// By how much it moves when `variable` moves by one; 0 if by nothing, or not steadily.
long long multiple_of(Index index, const Symbol *variable);

#endif
