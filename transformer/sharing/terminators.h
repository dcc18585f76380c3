// Finds the terminator that a hit stores just past a workspace's count.
#ifndef HBGEN_TERMINATORS_H
#define HBGEN_TERMINATORS_H

#include "sharing/flow.h"

// Whether a search is seen to store to `pointer[count]`, which its caller must then get too.
bool stores_at_count(const Flow *flow, const Annotation *declared, const Route *workspace);

#endif
