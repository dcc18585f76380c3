// Follows pointers through one function, without regard to the order of its statements: into its
// variables and objects, out to its caller, and out of sight.
#ifndef HBGEN_POINTERS_H
#define HBGEN_POINTERS_H

#include "effects/values.h"

void start_pointers(Function *function);
// Goes on until the function's own facts are settled. Returns whether its summary grew.
bool propagate_pointers(Function *function);
// What `node` itself, apart from its operands, makes reachable by routes that are not followed.
Regions escaping_at(const Function *function, const Node *node);
// These objects, and all of the activation's own that they lead to.
ObjectSet with_reached(const Function *function, ObjectSet objects);
// Whether the variable is only ever set to a block that has just been allocated.
bool holds_new_block(const Symbol *variable);
// For the temporaries that lowering adds.
void learn_assignment(const Function *function, Symbol *variable, const Node *value);

#endif
