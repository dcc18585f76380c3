/* How much of the machine this process may use. Each function makes system calls. */
#ifndef HBRT_QUOTA_H
#define HBRT_QUOTA_H

#include "platform/affinity.h"

/* Finds the processors that the process may run on, and returns how many it can keep busy. */
unsigned hbrt_usable_cpus(struct affinity *affinity);

size_t hbrt_usable_memory(void);
size_t hbrt_main_stack_size(void);

/* How many threads fit under `ulimit -v` and still leave most of it to the program. */
size_t hbrt_affordable_threads(void);

#endif
