// What the whole file does with the address of a variable.
#ifndef HBGEN_KEPT_H
#define HBGEN_KEPT_H

#include "sharing/flow.h"

// The lvalue that a pointer is plainly the address of, or of an element of; or null.
const Node *addressed_object(const Node *pointer);
// Whether an initialiser at file scope seems to take its address.
bool is_addressed_at_file_scope(const Unit *unit, const Symbol *global);

// What code that the flow does not follow is seen to do with the pointers into one object.
typedef struct {
    bool is_stored;
    Routes passed_as; // where the cycle's parameters that get one lead
} Keeping;

// Of the variable, or with `is_target` of what that points to.
Keeping keeping_of(const Flow *flow, const Symbol *variable, bool is_target);
// Of all that the callers plainly pass for the parameter which leads to `target`.
Keeping keeping_of_arguments(const Flow *flow, const Route *target);

#endif
