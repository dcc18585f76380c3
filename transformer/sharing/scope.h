// What the functions that stand for shared effects can name. They are defined just before the
// function that the effects are taken from.
#ifndef HBGEN_SHARING_SCOPE_H
#define HBGEN_SHARING_SCOPE_H

#include "syntax/tree.h"

// For a symbol of file scope.
bool is_known_before(const Function *function, const Symbol *symbol);
bool is_type_known_before(const Function *function, const Type *type);
// Whether the type's spelling has the name, other than as a tag.
bool spells_name(const Type *type, const char *name);

#endif
