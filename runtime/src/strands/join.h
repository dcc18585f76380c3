#ifndef HBRT_JOIN_H
#define HBRT_JOIN_H

#include "strands/strand.h"

/* Takes over a strand of a shared call whose machine has just returned. Runs it, and any strand
 * that it wakes, for as long as this thread can. */
void hbrt_carry_on(struct strand *strand);

/* Starts a call's own strand. If the caller's branch is abandoned meanwhile, it returns early, and
 * hbrt_carry_on goes on to end all of the strand's segments. */
void hbrt_run_first(struct strand *strand, uint64_t span);

/* Runs a segment from a deque on a spare strand, and then carries on. */
void hbrt_run_segment(struct job *job, struct pace *pace);

/* How much of this thread's C stack lies above the outermost strand that it took over in a call
 * that takes turns. */
size_t hbrt_stack_in_use(void);

#endif
