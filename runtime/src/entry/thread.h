/* The threads that have used the runtime, whether the program's or the pool's. Each layer defines
 * what it keeps for a thread, and a thread-local pointer to that. Here they are made and freed. */
#ifndef HBRT_THREAD_H
#define HBRT_THREAD_H

#include "observation/observer.h"

/* Makes this thread's record if it has none. Returns false if memory is short. */
bool hbrt_enrol_thread(void);

/* Frees this thread's record, as happens by itself when a thread ends. */
void hbrt_dismiss_thread(void);
void hbrt_dismiss_all_threads(void);

/* The pool lasts as long as any thread that has made a call, and as long as this one. So it is not
 * started again and again for callers that come and go. */
void hbrt_become_keeper(void);

/* Before the library is unmapped: threads that end later must not call into it. */
void hbrt_stop_watching_threads(void);

void hbrt_lock_threads(void);
void hbrt_unlock_threads(void);
void hbrt_forget_other_threads(void);

/* Sums over all threads, living and ended. */
void hbrt_sum_counters(uint64_t sums[COUNTERS]);
void hbrt_zero_counters(void);

#endif
