// Who calls whom, in one unit or in several. It holds only text, so it outlives the units.
#ifndef HBGEN_CALL_GRAPH_H
#define HBGEN_CALL_GRAPH_H

#include "syntax/unit.h"

typedef enum {
    CALLS_BY_NAME,
    CALLS_BY_POINTER,
    HANDS_OVER // a function, to code that may call it back
} LinkKind;

// A function goes by a key: its file and name where the unit defines it, and else its bare name.
typedef struct {
    LinkKind kind;
    Location where;
    const char *callee;  // a key; null for a pointer
    const char *through; // the pointer's name, or the key of the function that is handed `callee`
    Signature signature; // of a pointer
    Strings followed;    // the keys of those that a pointer leads to inside the caller's loop
} Link;

typedef struct {
    const char *key, *name, *file;
    Location location;
    const Cycle *loop; // that it is transformed in, or null; only compared
    bool is_annotated, is_iterative, is_left_alone, is_external;
    LIST(Link) links;
} Routine;

typedef struct {
    const char *key;
    Signature signature;
} Address;

typedef struct {
    LIST(Routine *) routines;
    LIST(Address) addresses;
} CallGraph;

// Adds the `roots`, and all in their unit that they may lead to. Its cycles must have been found.
void add_to_call_graph(CallGraph *graph, Unit *unit, Functions roots);

#endif
