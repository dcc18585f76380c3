/* The work stealing that hands out jobs. The design is stated in scheduler.c. */
#ifndef HBRT_SCHEDULER_H
#define HBRT_SCHEDULER_H

#include "scheduler/job.h"

/* On the calling thread, before the call's first job. Returns false if memory is short. */
bool hbrt_share_call(struct call *call, const hbrt_machine *machine, bool takes_turns);

/* On the calling thread, once the shared call has ended. */
void hbrt_close_call(struct call *call);

/* The call may be gone as soon as this begins. */
void hbrt_end_call(struct call *call);

/* A job may be submitted after hbrt_can_submit has said so, or in place of one taken back. */
bool hbrt_can_submit(void);
void hbrt_submit(struct job *job);

/* This thread's newest job, if it has not been stolen and belongs to `call`, where one is given. */
struct job *hbrt_take_back(const struct call *call);

/* Between these two, this thread takes back only the jobs that it has submitted since. */
int64_t hbrt_raise_floor(void);
void hbrt_restore_floor(int64_t floor);

/* These look once at the oldest job of each other thread. */
struct job *hbrt_steal_job(job_test *test, const void *context);
bool hbrt_job_on_offer(job_test *test, const void *context);

/* For a thread that has announced `reason` on its alarm, and has then looked if it is needed. */
void hbrt_sleep_unless(bool needed, const void *reason);

size_t hbrt_jobs_queued(void);
size_t hbrt_idle_workers(const hbrt_machine *machine);

/* In these two, `only` is the call that this thread waits for, or null on a thread of the pool. A
 * thread is released when that call has ended, or the pool stops. Until then the second waits for a
 * job, which may change errno. */
bool hbrt_is_released(const struct call *only);
struct job *hbrt_next_job(const struct call *only);

/* In the child of a fork. */
void hbrt_forget_idle_workers(void);

#endif
