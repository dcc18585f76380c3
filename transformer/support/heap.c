#define _DEFAULT_SOURCE // for MADV_HUGEPAGE
#include "support/heap.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>

static void *or_exit(void *block) {
    if (block) return block;
    (void)fputs("hbgen: error: out of memory\n", stderr);
    exit(EXIT_FAILURE);
}

void *zeroed_block(size_t bytes) { return or_exit(calloc(1, bytes)); }

void *resized_block(void *block, size_t bytes) { return or_exit(realloc(block, bytes)); }

#if defined __GLIBC__ && defined MADV_HUGEPAGE
#include <malloc.h>
#include <stdbool.h>
#include <sys/resource.h>

enum { HUGE_PAGE = 2 << 20, RESERVED_BYTES = 1 << 30 };

static bool is_limited(int resource) {
    struct rlimit limit;
    return getrlimit(resource, &limit) != 0 || limit.rlim_cur != RLIM_INFINITY;
}

void hold_heap(void) {
    if (mallopt(M_ARENA_MAX, 1) != 1) return; // another allocator stands in, such as a sanitizer's
    (void)mallopt(M_MMAP_MAX, 0);
    (void)mallopt(M_TRIM_THRESHOLD, -1);
    if (is_limited(RLIMIT_AS) || is_limited(RLIMIT_DATA)) return;
    // The advice stays with the addresses, which cost nothing until they are touched.
    char *room = malloc(RESERVED_BYTES);
    if (room)
        (void)madvise(room + (-(uintptr_t)room % HUGE_PAGE), RESERVED_BYTES - HUGE_PAGE,
                      MADV_HUGEPAGE);
    free(room);
}

void release_heap(void) { (void)malloc_trim(0); }
#else
void hold_heap(void) {}
void release_heap(void) {}
#endif
