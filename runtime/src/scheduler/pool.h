/* The threads of the pool: their start and their end. */
#ifndef HBRT_POOL_H
#define HBRT_POOL_H

#include "scheduler/roster.h"

/* What each thread of the pool does until the pool stops. It must vacate the worker in the end. A
 * thread sets this before it enters the pool. */
typedef void pool_routine(struct worker *worker);
void hbrt_set_pool_routine(pool_routine *routine);

/* Stays true while a pool thread runs its thread-local destructors. */
bool hbrt_is_pool_thread(void);

/* Brackets each shared call, and gives this thread a worker. Returns a number that no other call
 * has, or 0 if memory is short. */
uint64_t hbrt_enter_pool(void);
void hbrt_leave_pool(void);

/* Starts one more thread, if the settings and the system allow, and gives it a lead. Until it
 * begins to look for a job it counts as arriving. */
void hbrt_grow_pool(size_t lead);
size_t hbrt_arriving_threads(void);
size_t hbrt_unstarted_threads(void);
size_t hbrt_spare_processors(void);
bool hbrt_pool_is_stopping(void);

/* Ends the pool's threads, unless a shared call is in progress; returns whether it did. After
 * `for_good`, calls run on their callers alone. */
bool hbrt_stop_pool(bool for_good);

/* After the pool has stopped: frees the workers, unless some thread still has one. */
void hbrt_free_workers(void);

void hbrt_lock_pool(void);
void hbrt_unlock_pool(void);
void hbrt_forget_pool(void);

#endif
