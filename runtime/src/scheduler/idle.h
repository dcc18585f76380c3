/* The pool's threads that have no job. Each is a *searcher*, which is counted, or a *sleeper*,
 * which has its bit set in the roster. Every access is sequentially consistent: see scheduler.c. */
#ifndef HBRT_IDLE_H
#define HBRT_IDLE_H

#include "scheduler/roster.h"

size_t hbrt_searchers(void);
size_t hbrt_sleepers(void);

/* The second returns how many go on searching. */
void hbrt_begin_search(void);
size_t hbrt_end_search(void);

/* Makes this thread, a searcher, a sleeper. It must then rise by itself, or await its bell. */
void hbrt_lie_down(struct worker *self);

/* Makes a sleeper a searcher again. False if another thread has done so, and owes it a ring. */
bool hbrt_rise(struct worker *worker);

/* Gives one sleeper a lead and wakes it. False if there is none. */
bool hbrt_wake_sleeper(size_t lead);

void hbrt_forget_idle(void);

#endif
