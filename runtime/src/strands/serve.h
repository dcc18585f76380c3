/* The loop in which a thread runs the jobs that the scheduler finds for it. */
#ifndef HBRT_SERVE_H
#define HBRT_SERVE_H

#include "scheduler/job.h"

/* On the calling thread: runs the shared call's jobs until some thread has ended it. */
void hbrt_await_call(struct call *call);

/* On a thread of the pool, until that stops. */
void hbrt_serve_all_calls(void);

#endif
