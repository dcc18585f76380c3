// Finds what a cycle is seen to write and never to put back, which no workspace can hold.
#ifndef HBGEN_RESTORING_H
#define HBGEN_RESTORING_H

#include "sharing/flow.h"

// All that may write the place; and the first that is seen to write that very one, or null.
Touches writes_to(const Flow *flow, const Route *place);
const Touch *write_of(const Flow *flow, const Route *place);

// For a place that is written: every write stores the same constant, and something reads it.
bool is_set_for_good(const Flow *flow, const Route *place);

typedef struct {
    const Touch *write; // null if there is none
    bool is_flag;       // otherwise it is a total
} Lasting;

typedef bool IsWatched(const Flow *flow, const Route *place);
// In the elements that start at `workspace`, apart from plain stores to what the runtime watches.
Lasting find_lasting_change(const Flow *flow, const Route *workspace, IsWatched *is_watched);

#endif
