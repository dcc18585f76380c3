// The functions that a pointer may lead to.
#ifndef HBGEN_ADDRESSES_H
#define HBGEN_ADDRESSES_H

#include "syntax/unit.h"

// Those that the user's code names other than to call them. The unit need not define them.
Functions addressed_functions(const Unit *unit);
// Whether it is cast is known only after addressed_functions.
Signature signature_of(const Function *function);
// Whether its first declaration is at file scope, and not after `offset` in the main file.
bool is_declared_before(const Function *function, size_t offset);

#endif
