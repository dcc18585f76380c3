// Finds the parts of a search's workspace that a hit may set, and that later calls read. The
// runtime watches those, so it does not matter where or how they are tested. To watch any other
// part would cost only speed.
#ifndef HBGEN_SHARING_FLAGS_H
#define HBGEN_SHARING_FLAGS_H

#include "sharing/flow.h"

// Only steps can be abandoned, and the iterations of an HB_FOR are none.
bool can_watch_flags(const Flow *flow);
// For `flags` in the annotation.
Strings find_flags(const Flow *flow, const Annotation *declared, const Route *workspace);

#endif
