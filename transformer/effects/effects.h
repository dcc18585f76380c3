// What evaluating some code reads, writes and does, the functions that it calls included.
#ifndef HBGEN_EFFECTS_H
#define HBGEN_EFFECTS_H

#include "effects/places.h"

typedef enum {
    EFFECT_UNSEEN = 1, // one that no access describes: allocation, atomics, output, unknown code
    EFFECT_LONG = 2,   // it may take any time
    EFFECT_CALLS = 4,
    EFFECT_JUMPS = 8 // it may longjmp
} EffectTrait;

// Something that no two threads may do at once, whatever its arguments.
typedef struct {
    Location location;
    const char *what; // null if there is none
} Hazard;

typedef struct {
    Symbols uses, changes; // hoisted locals
    Accesses accesses;     // to memory; locals that are kept in variables are no part of it
    unsigned traits;
    Hazard hazard;
} Effects;

// A function's effects on its callers' memory, in terms of its parameters.
struct Summary {
    Accesses accesses;
    unsigned traits;
    Hazard hazard;
    Value result;
    Origins stored; // the pointers that it may leave in memory
};

void add_effects(Effects *effects, const Node *node);
// Of the call alone, without evaluating its arguments.
void add_callee_effects(Effects *effects, const Node *call);
bool writes_memory(Accesses accesses);

// Summarises the function and all that it can call.
void summarise(Function *function);
// For a function without a body, or one of the C library's; else null.
const Summary *library_summary(const Function *function, const Node *call);

#endif
