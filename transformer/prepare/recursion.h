// The cycles of a call graph, and what has become of each.
#ifndef HBGEN_RECURSION_H
#define HBGEN_RECURSION_H

#include "prepare/call_graph.h"

typedef enum {
    RECURSION_TRANSFORMED,
    RECURSION_REMAINS,
    RECURSION_ACROSS_FILES,
    RECURSION_POSSIBLE, // by the type of a pointer, or by a callback
    RECURSION_KINDS
} RecursionKind;

typedef LIST(const Routine *) Routines;

typedef struct {
    RecursionKind kind;
    Routines members;
    // Unless it is transformed: a call of the cycle that is made on the C stack.
    const Routine *caller, *callee;
    const Link *link;
    bool is_called_by_iterative; // from a function outside it that is annotated so
} Recursion;
typedef LIST(Recursion) Recursions;

// A cycle may lie inside one of a later kind.
Recursions find_recursion(const CallGraph *graph);
// One that the function is in, and that is not transformed; or null.
const Recursion *recursion_left_around(Recursions all, const Function *function);
// The first few, in quotes.
const char *member_names(const Recursion *recursion);

#endif
