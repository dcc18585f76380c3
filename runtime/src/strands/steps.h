/* Joins that are replayed a step at a time. The design is stated in steps.c. */
#ifndef HBRT_STEPS_H
#define HBRT_STEPS_H

#include "strands/strand.h"

/* The owner has ended the join's first step, and pushed the join's frame. */
void hbrt_begin_steps(struct strand *owner, struct join *join);

/* The replay has done with its step. Returns true if it can go on; if not, it has `awaited` set. */
bool hbrt_leave_step(struct strand *owner, bool wants_next);

/* Takes over the awaited step, which has ended. Returns as above. */
bool hbrt_take_step(struct strand *owner);

/* Once the machine has let go of the owner. If this returns true, the strand is no longer ours. */
bool hbrt_park_for_step(struct strand *owner);

/* Returns the owner, if that was parked for this step. The step may be gone afterwards. */
struct strand *hbrt_end_step(struct segment *step);

#endif
