/* The workspaces as they were when a strand's outer frames made their calls. */
#ifndef HBRT_SNAPSHOTS_H
#define HBRT_SNAPSHOTS_H

#include "strands/strand.h"

/* For a strand that starts to run a call or a task with workspaces. */
void hbrt_start_snapshots(struct strand *strand);

/* After the frames may have moved. */
void hbrt_place_mark(struct strand *strand);

/* Time that has passed pays for more of them. */
void hbrt_earn_snapshots(struct strand *strand, uint64_t nanoseconds);

/* A whole beat has gone by with nothing to promote. */
void hbrt_want_snapshots(struct strand *strand);

/* A copy for the frame's task; null if it has no snapshot, or memory is short. */
struct copy *hbrt_copy_for_task(struct strand *strand, size_t slot, bool is_last_use);

void hbrt_free_snapshots(struct strand *strand);

#endif
