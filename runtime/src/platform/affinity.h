/* The processors that the process may run on. Linux keeps a mask only for each thread, and a thread
 * that is pinned says nothing of the others. POSIX has no affinity, so there all are allowed. */
#ifndef HBRT_AFFINITY_H
#define HBRT_AFFINITY_H

#include "platform/system.h"

#include <sched.h>

struct affinity {
    size_t count;
#ifdef HBRT_LINUX
    cpu_set_t sets[8]; /* one set holds only 1,024 processors */
#endif
};

/* Those of all its threads together. This may change errno. */
void hbrt_process_affinity(struct affinity *affinity);
bool hbrt_same_affinity(const struct affinity *a, const struct affinity *b);

/* How many this thread has, and how many the one had that loaded the runtime. 0 if unknown. */
size_t hbrt_own_cpus(void);
size_t hbrt_initial_cpus(void);

/* Undoes a pin that a new thread has inherited. */
void hbrt_unpin(pthread_t thread, const struct affinity *affinity);

#endif
