/* How much of the machine this process may use. Each function makes system calls. */
#ifndef HBRT_QUOTA_H
#define HBRT_QUOTA_H

#include <stddef.h>

unsigned hbrt_usable_cpus(void);
size_t hbrt_usable_memory(void);
size_t hbrt_main_stack_size(void);

/* How many threads fit under `ulimit -v` and still leave most of it to the program. */
size_t hbrt_affordable_threads(void);

#endif
