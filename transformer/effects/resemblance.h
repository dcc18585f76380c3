// Do two accesses seem to touch the same memory? This guesses, taking parameters to be distinct and
// data to form trees, so it may only ever add order or a warning.
#ifndef HBGEN_RESEMBLANCE_H
#define HBGEN_RESEMBLANCE_H

#include "effects/alias.h"

// `descents` are the links that the recursion follows. Any other link may lead back up.
bool seem_to_touch(Setting setting, const Access *earlier, Drift drift, const Access *later,
                   LinkSet descents);
// Whether two arguments seem to have one value, if no variable has changed between them.
bool seem_equal(const Node *a, const Node *b);

#endif
