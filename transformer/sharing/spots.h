// A function's tree with what rewriting its text needs: each node's parent, its position in the
// walk, and whether its text can be replaced.
#ifndef HBGEN_SPOTS_H
#define HBGEN_SPOTS_H

#include "syntax/unit.h"

typedef struct Spot Spot;
typedef LIST(Spot *) Spots;
struct Spot {
    Node *node;
    Function *function;
    Spot *parent;
    Spots parts;          // its operands, and then its lengths
    size_t index;         // among its parent's parts
    size_t position, end; // its own, and the first that does not lie under it
    bool is_cuttable;     // no macro hides where its text starts and ends
    bool is_marked;       // HB_ORDERED stands before it
    bool is_under_mark;   // it is one of those, or lies in one
    bool is_in_hb_for;

    bool is_view; // found by sharing/bounds.c

    // Found by sharing/state.c.
    bool uses_state;  // itself, or in code without a body that it calls
    bool calls_state; // in a helper that it calls
    bool holds_state; // either, at or under it
};

// All of them by position, the body first.
Spots spots_of(Function *function);

bool lies_in(const Spot *inner, const Spot *outer);
bool is_statement(const Spot *spot);
// A statement, or an expression whose value nothing uses.
bool is_dropped(const Spot *spot);
// An expression that its parent needs as an object, so that no copy of its value would do.
bool is_needed_as_place(const Spot *spot);
// Whether it may be skipped when its parent is evaluated.
bool may_be_skipped(const Spot *spot);
const Spot *inside_parentheses(const Spot *spot);
// With the semicolon that ends it, if it is a statement.
Range text_of(const Spot *spot);
// Whether other files can name it, or this one takes its address.
bool is_open_to_unseen_callers(const Function *function);
// The function, and those that lead to it other than through the cycle.
Functions all_callers(const Function *function, const Cycle *apart_from);
// Whether any of those is open to unseen callers.
bool has_unseen_callers(const Function *function, const Cycle *apart_from);

#endif
