// Finds the parts of a search's workspace that a hit may set, and that later calls read. The
// runtime watches those, so it does not matter where or how they are tested. To watch any other
// part would cost only speed.
#ifndef HBGEN_SHARING_FLAGS_H
#define HBGEN_SHARING_FLAGS_H

#include "sharing/flow.h"

bool is_watched_flag(const Flow *flow, const Route *place);
// For `flags` in the annotation.
Strings find_flags(const Flow *flow, const Annotation *declared, const Route *workspace);

#endif
