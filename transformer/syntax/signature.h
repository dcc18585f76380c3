// What a call through a pointer is matched with a function by. It is text, so it serves across
// files.
#ifndef HBGEN_SIGNATURE_H
#define HBGEN_SIGNATURE_H

#include "syntax/type.h"

typedef LIST(const Type *) Types;

typedef struct {
    const char *exact;
    const char *shape; // with all pointers alike, as a cast of the function leaves them
    bool is_cast;      // of a function: somewhere its address is
} Signature;

Signature signature_from(const Type *result, Types parameters);
bool may_be_called_as(Signature function, Signature call);

#endif
