// A pointer just past a workspace looks like one to whatever lies after it in memory. This tells
// the two apart where it can; a frame that holds an unclear one there is not promoted.
#ifndef HBGEN_ENDS_H
#define HBGEN_ENDS_H

#include "sharing/flow.h"

// Sets `at_end` for the pointers among the function's locals.
void mark_ends(const Flow *flow, const Instance *instance);
// A deferred effect hides what it does with its pointers, so the first reading knows best.
void keep_ends(const Cycle *as_written, const Cycle *edited);

#endif
