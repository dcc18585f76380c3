// Where the value of an expression may point. Whatever is not understood may point anywhere.
#ifndef HBGEN_VALUES_H
#define HBGEN_VALUES_H

#include "effects/summary.h"

Value value_of(const Function *function, const Node *expression);
Value address_of(const Function *function, const Node *lvalue);
// What the objects in `regions` hold in members of this name; with none, anywhere.
Value held_in(const Function *function, Regions regions, const char *member);
// All that can be reached from the objects in `regions`, in one step or more.
Regions reached_from(const Function *function, Regions regions);
// The name under which the place's value is kept in Slots.
const char *slot_name(const Function *function, const Node *lvalue);
// Whether the place is no pointer, and yet may lie over one.
bool may_hide_pointer(const Function *function, const Node *lvalue);

// One piece of code that a node of `caller` runs.
typedef struct {
    const Function *caller;
    const Node *node;
    Callee callee;
} Call;

Value parameter_value(Call call, size_t index);
// A fact about the callee, in the caller's terms.
Regions regions_at_call(Call call, Regions in_callee);
Dependence dependence_at_call(Call call, Dependence in_callee);
Value value_at_call(Call call, Value in_callee);

// The bit of a member that points to a struct; else none.
LinkSet link_bit(const Node *member);

typedef struct {
    const char *name, *owner; // the member, and the identity of its struct
    bool can_lead_back;       // what it points to may point to such a struct
} Link;

// The member that a bit of a LinkSet stands for, as first seen.
const Link *link_at(size_t bit);

#endif
