#ifndef HBRT_LIFECYCLE_H
#define HBRT_LIFECYCLE_H

#include <stdbool.h>

/* Before any use of the runtime, which may even precede the library's constructor. */
void hbrt_start_runtime(void);

/* Before a thread's first call: that, and the thread's record. Returns false if memory is short. */
bool hbrt_enter_runtime(void);

#endif
