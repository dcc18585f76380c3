// Asks libclang's preprocessor which branches of a text it takes.
#ifndef HBGEN_PROBE_H
#define HBGEN_PROBE_H

#include "syntax/unit.h"

typedef LIST(size_t) Marks;

// A line to put in a branch.
const char *probe_mark(size_t number);
// The marks that are passed, in order, under the unit's flags. The text includes nothing.
Marks marks_reached(const Unit *unit, const char *text);

#endif
