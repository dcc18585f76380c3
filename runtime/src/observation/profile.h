/* Work and span, in processor time. The span of a stretch of running is that of the longest path
 * which leads to it, plus its own length. */
#ifndef HBRT_PROFILE_H
#define HBRT_PROFILE_H

#include "observation/observer.h"

void hbrt_start_stopwatch(uint64_t span);
uint64_t hbrt_span_so_far(void);

/* What runs next on this thread also depends on a path of this length. */
void hbrt_raise_span(uint64_t span);

/* Around a whole call, which reaches `span`. One made from a callback extends the path of the
 * stretch that made it. */
struct stopwatch hbrt_suspend_stopwatch(void);
void hbrt_resume_stopwatch(struct stopwatch outer, uint64_t span);

#endif
