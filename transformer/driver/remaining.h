// Tells the user of the recursion that is still on the C stack.
#ifndef HBGEN_REMAINING_H
#define HBGEN_REMAINING_H

#include "prepare/recursion.h"
#include "prepare/selection.h"

// The cycles that the functions which were asked for lie in, or lead to.
Recursions recursion_around(Unit *unit, const Selection *selection);
// Warns of those that the user meant to be rid of, unless a refusal has.
void warn_of_recursion(Recursions all, const Selection *selection);
// A line, with its end.
const char *describe_recursion(const Recursion *recursion);

#endif
