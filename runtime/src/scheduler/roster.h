/* Every thread that shares work, by number, so that a thief can pick one at random. */
#ifndef HBRT_ROSTER_H
#define HBRT_ROSTER_H

#include "scheduler/alarm.h"
#include "scheduler/deque.h"

/* A thread's public face. Thieves read the roster without a lock, so a worker whose thread has
 * ended stays on it, vacant, until another thread takes it. The gaps part what different threads
 * write. */
struct worker {
    char after_other_allocations[APART];
    struct deque deque;
    char after_deque[APART];
    struct alarm alarm;
    char after_alarm[APART];
    atomic_size_t lead; /* where its next steal is likeliest to succeed; relaxed, as a hint */
    uint32_t random;
    size_t number; /* never changes */
    atomic_bool vacant;
    atomic_bool in_pool; /* until its thread has been joined */
    pthread_t id;        /* if in the pool */
    char before_other_allocations[APART];
};

#define NO_LEAD SIZE_MAX

enum { ROW_LENGTH = 64 };

/* The roster grows by rows, which never move. */
struct row {
    _Atomic(struct row *) next;
    struct worker *workers[ROW_LENGTH];
    char after_workers[APART];
    _Atomic uint64_t sleepers; /* a bit for each worker: see idle.h */
    char after_sleepers[APART];
};

/* Null until this thread first shares work. */
extern _Thread_local struct worker *hbrt_this_worker HBRT_FAST_TLS;

/* Each number under the size has a worker. */
size_t hbrt_roster_size(void);
struct row *hbrt_row_of(size_t number);

static inline struct worker *worker_at(size_t number) {
    return hbrt_row_of(number)->workers[number % ROW_LENGTH];
}

/* Null if memory is short. */
struct worker *hbrt_occupy_worker(bool in_pool);
void hbrt_vacate_worker(struct worker *worker);

/* Does nothing if some thread still has a worker. None may be about to get one. */
void hbrt_empty_roster(void);

void hbrt_lock_roster(void);
void hbrt_unlock_roster(void);

/* In the child of a fork. Its only thread keeps its worker; the jobs of the others are dropped. */
void hbrt_forget_other_workers(void);

#endif
