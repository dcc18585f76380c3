// A pointer just past a workspace looks like one to whatever lies after it in memory. This tells
// the two apart where it can; a frame that holds an unclear one there is not promoted.
#ifndef HBGEN_ENDS_H
#define HBGEN_ENDS_H

#include "sharing/flow.h"

// Whether a pointer into a workspace is measured against one that was stored before the call, and
// so leads to the original. It needs the marks of mark_ends.
bool is_measured_from_memory(const Flow *flow);
// Sets `at_end` and `is_measured` for the function's locals.
void mark_ends(const Flow *flow, const Instance *instance);
// A deferred effect hides what it does with its pointers, so the first reading knows best.
void keep_ends(const Cycle *as_written, Cycle *edited);

#endif
