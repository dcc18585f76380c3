#ifndef HBRT_CURSOR_H
#define HBRT_CURSOR_H

#include "strands/strand.h"

/* Offers the frames from the cursor up to the machine, and returns whether it promoted one. */
bool hbrt_promote_outermost(struct strand *strand);

/* After a join: the cursor is at the top frame, in a segment that may begin far under it. */
void hbrt_plant_barrier(struct strand *strand);

#endif
