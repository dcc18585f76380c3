// Where the text plainly takes the address of a variable.
#ifndef HBGEN_SHARING_ADDRESSES_H
#define HBGEN_SHARING_ADDRESSES_H

#include "syntax/tree.h"

// The lvalue that a pointer is plainly the address of, or of an element of; or null.
const Node *addressed_object(const Node *pointer);

#endif
