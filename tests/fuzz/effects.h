// Programs with shared effects: a walk or a loop that updates a few pieces of shared state.
//
// Each piece is reached by one route only, and unknown code runs only under HB_ORDERED, so the
// HB_PARALLEL promise holds. No expression has both a call and a use of shared state, whose order C
// would leave open.
#ifndef FUZZ_EFFECTS_H
#define FUZZ_EFFECTS_H

#include "grammar.h"

// Facts beyond those of grammar.h.
#define HAS_STATE ((Facts)1 << 32)
#define MAY_LEAVE ((Facts)1 << 33) // ${leave} may stand in an action
#define ABANDONS ((Facts)1 << 34)  // what a call allocates may be lost, which LeakSanitizer reports

enum { MAX_VARIABLES = 3 };

typedef struct {
    const char *type, *initial;
    const char *brackets; // of an array, or null
} Variable;

// A form of state. Its texts call the variables ${a}, ${b} and ${c}.
typedef struct {
    Kind kind;
    Variable variables[MAX_VARIABLES];
    const char *update;  // statements that take in the unsigned term $@
    const char *read;    // an unsigned expression, or null
    const char *digest;  // the same for the final state, if `read` misses some of it
    const char *release; // statements, or null
    Facts unfit_for;
} Form;

// effects.c
// Has ${action|term}, ${maybe|term} and ${delay}, which use the locals `n`, `depth` and `r`.
extern const Table action_tables[];

// forms.c
extern const Table form_tables[];
// Returns a form of a wanted kind, or any form if no such kind is wanted.
const Form *choose_form(void);

// states.c
// Chooses the states and writes their types, globals and helpers. The scope gains ${parameters},
// ${arguments}, ${statics}, ${report}, ${set_up}, ${roots} and ${finish}. Returns the tables of
// ${effect|term} and ${state}.
const Table *put_states(Scope *scope);
// The same for half of all programs. For the others, all those parts and every action are empty.
const Table *put_states_or_none(Scope *scope);

#endif
