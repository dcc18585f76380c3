// A function's locals: where each is assigned, and which are objects in memory.
#ifndef HBGEN_VARIABLES_H
#define HBGEN_VARIABLES_H

#include "effects/access.h"
#include "syntax/tree.h"

// What an object holds in the members of one name; without a name, anywhere in it.
typedef struct {
    const char *member;
    Value value;
} Slot;
typedef LIST(Slot) Slots;

struct VariableFacts {
    ObjectSet object; // empty if it can be reached only by its name
    Slots *slots;
    LIST(size_t) assigned_at; // positions in the function's nodes; a parameter starts with one
    const Node *definition;   // its value, where it is set just once, or else only stepped
    bool is_stepped;          // by ++, --, += or -=, and changed in no other way
    bool is_declared_with_value;
    size_t declared_at, scope_end;
};

// The memory of one activation.
struct Activation {
    Slots objects[SET_BITS];
    size_t object_count;
    ObjectSet locals;    // the objects that are variables, not allocations
    ObjectSet transient; // those of them that live inside one statement which is kept whole
    ObjectSet escaped;   // at any time
    ParameterSet restricted;
    Ranges awaited; // the code that runs only with the turn

    Functions callees;             // those with a body, once for each call
    Functions component;           // all that it can both run and be run by, and itself
    size_t updated_at, changed_at; // while its summary settles
    Accesses *spare_accesses;      // storage that all summaries share for that

    // For finding the functions that call each other.
    size_t lowest_reached;
    bool is_open;
};

void survey_variables(Function *function);
ObjectSet new_object(Activation *activation);
// A temporary has none until this is asked.
VariableFacts *facts_of_variable(Symbol *variable);
// Empty for all but a local in memory.
ObjectSet object_of(const Symbol *variable);
// The activation's own objects that the variable may point into.
ObjectSet objects_held_by(const Symbol *variable);
// Whether it is a local that only its name can change.
bool is_register(const Symbol *variable);
// Whether it is a global that is const as a whole. A const member of any other may lie in a union,
// or be overwritten with its struct.
bool is_constant_global(const Symbol *variable);
bool is_assigned_once(const Symbol *variable);
// Whether it is a parameter that keeps the value that it came with.
bool is_fixed_parameter(const Symbol *variable);
// The value that it was declared with, if that means the same wherever the variable is in scope,
// apart from what it reads from memory; else null.
const Node *lasting_definition(const Symbol *variable);
// The places that `node` itself may assign to.
Nodes assigned_places(const Node *node);
// The bit that stands for this HB_FOR of the function.
LoopSet loop_bit(const Function *function, const Node *hb_for);

#endif
