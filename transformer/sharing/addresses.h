// Where the text plainly takes the address of a variable.
#ifndef HBGEN_SHARING_ADDRESSES_H
#define HBGEN_SHARING_ADDRESSES_H

#include "syntax/unit.h"

// The lvalue that a pointer is plainly the address of, or of an element of; or null.
const Node *addressed_object(const Node *pointer);

// The initialiser of one name at file scope seems to hold the address of another.
typedef struct {
    const char *holder, *target;
} InitialAddress;
typedef LIST(InitialAddress) InitialAddresses;

InitialAddresses initial_addresses(const Unit *unit);

#endif
