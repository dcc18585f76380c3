// Constant expressions of a body, moved to where its frames are declared. They are copied as text,
// since the compiler may give them another value than hbgen's parse did.
#ifndef HBGEN_FILE_SCOPE_H
#define HBGEN_FILE_SCOPE_H

#include "syntax/unit.h"

// The expression with a stand-in of the same type for each of the function's variables. Null if a
// macro hides one, or if it would mean something else there.
const char *text_at_file_scope(const Unit *unit, Node *constant);
// Whether what a declarator mentions is an integer whose value hbgen does not know for certain.
bool may_be_unportable_length(const Node *mention);

#endif
