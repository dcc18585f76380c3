#ifndef HBRT_CHECK_HEAP_H
#define HBRT_CHECK_HEAP_H

#include <stddef.h>

/* Notes a new block, or null, and returns it. */
void *hbck_allocated(void *block, size_t bytes);

/* The branch releases a lock or changes an atomic. So it may be handing over the blocks that it has
 * allocated, and how it filled them no longer counts. */
void hbck_publish_blocks(void);

#endif
