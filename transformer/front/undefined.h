// libclang records the macros that a header defines, but not those that it undefines.
#ifndef HBGEN_UNDEFINED_H
#define HBGEN_UNDEFINED_H

#include "syntax/unit.h"

typedef struct {
    const char *name;
    size_t offset; // of the main file's #include that led to it
} Undefinition;
typedef LIST(Undefinition) Undefinitions;

// By the user's headers that the range of the main file includes, at any remove.
Undefinitions undefined_by_headers(const Unit *unit, Range range);

#endif
