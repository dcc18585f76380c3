// The C library's heap, which the arenas share with libclang.
#ifndef HBGEN_HEAP_H
#define HBGEN_HEAP_H

#include <stddef.h>

// Neither returns null: running out of memory ends the run.
void *zeroed_block(size_t bytes);
void *resized_block(void *block, size_t bytes);

// Between these two, the heap keeps what is freed for the next reading, and grows by huge pages.
// Otherwise page faults take a third of the time on a large file.
void hold_heap(void);
void release_heap(void);

#endif
