// Where generated text can go before a function's definition.
#ifndef HBGEN_PLACEMENT_H
#define HBGEN_PLACEMENT_H

#include "syntax/unit.h"

size_t start_of_definition(const Unit *unit, const Function *function);
// Where the compiler takes `offset` to be, by the node that follows it.
Location location_before(const Unit *unit, const Node *node, size_t offset);

#endif
