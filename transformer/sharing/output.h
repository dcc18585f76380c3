// Calls of stdio that a branch can format at once, and hold as text.
#ifndef HBGEN_SHARING_OUTPUT_H
#define HBGEN_SHARING_OUTPUT_H

#include "sharing/flow.h"

// The runtime's function that can take the place of the spot's first token; or null.
const char *twin_of(const Flow *flow, const Spot *spot);

#endif
