#ifndef HBRT_OBSERVED_H
#define HBRT_OBSERVED_H

#include "strands/strand.h"

/* Runs the machine for a traced or profiled call. Leaves the span at which it stopped in the
 * segment that it ended, or else in the call. */
void hbrt_run_observed(struct strand *strand, uint64_t span);

#endif
