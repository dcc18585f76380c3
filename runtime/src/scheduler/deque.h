/* A growable Chase-Lev deque. Its owner pushes and pops at the bottom; any thread steals from the
 * top. Each entry carries the call that its job belongs to, so that a thread which may serve only
 * one call can decline a job without touching it: it may be freed at any moment. */
#ifndef HBRT_DEQUE_H
#define HBRT_DEQUE_H

#include "platform/system.h"
#include "scheduler/job.h"

#include <stdatomic.h>

struct ring;

/* All zeros is an empty deque. */
struct deque {
    _Atomic int64_t top;
    char between_thieves_and_owner[APART];
    _Atomic int64_t bottom;
    _Atomic(struct ring *) ring;
    int64_t floor; /* the owner pops nothing under this */
};

/* For the owner. A push must follow a successful reservation, or a successful pop. */
bool hbrt_deque_reserve(struct deque *deque);
void hbrt_deque_push(struct deque *deque, struct job *job, const struct call *call);
size_t hbrt_deque_length(const struct deque *deque);

/* A push of a job that no thief takes. It hides the newer ones from thieves too. */
void hbrt_deque_keep(struct deque *deque, struct job *job, const struct call *call);

/* These look at one end only, and pass over a job that is not of the call `only`, if one is given.
 * A steal also returns null if it loses a race. */
struct job *hbrt_deque_pop(struct deque *deque, const struct call *only);
struct job *hbrt_deque_steal(struct deque *deque, const struct call *only);
bool hbrt_deque_offers(const struct deque *deque, const struct call *only);

/* The same, for a job that passes a test. */
struct job *hbrt_deque_steal_if(struct deque *deque, job_test *test, const void *context);
bool hbrt_deque_offers_any(const struct deque *deque, job_test *test, const void *context);

/* Leaves the jobs that are there now to thieves, until the owner puts back the floor returned. */
int64_t hbrt_deque_raise_floor(struct deque *deque);

/* These need the deque to themselves. */
void hbrt_deque_clear(struct deque *deque);
void hbrt_deque_destroy(struct deque *deque);

#endif
