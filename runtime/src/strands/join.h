#ifndef HBRT_JOIN_H
#define HBRT_JOIN_H

#include "strands/strand.h"

/* Takes over a strand of a shared call whose machine has just returned. Runs it, and any strand
 * that it wakes, for as long as this thread can. */
void hbrt_carry_on(struct strand *strand);

/* Runs a segment from a deque on a spare strand, and then carries on. */
void hbrt_run_segment(struct job *job, struct pace *pace);

/* How much of this thread's C stack lies above the outermost strand that it took over in a call
 * that takes turns. */
size_t hbrt_stack_in_use(void);

#endif
