// Whether some code sets a local before it uses it, so that what the local held does not matter.
#ifndef HBGEN_FIRST_USE_H
#define HBGEN_FIRST_USE_H

#include "syntax/tree.h"

typedef struct {
    bool is_exposed; // the code may use what it held before
    bool is_set;     // whole, on every path to the code's end
} FirstUse;

// A local in memory may also be set by a function that is given its address. No pointer to it may
// exist when the code starts.
FirstUse first_use(const Node *code, const Symbol *local);

#endif
