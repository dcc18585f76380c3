#define _DEFAULT_SOURCE // for MADV_HUGEPAGE
#include "support/arena.h"

#include <stdalign.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>

// Each chunk is as large as all before it, within these limits.
enum { SMALLEST_CHUNK = 1 << 20, LARGEST_CHUNK = 32 << 20, HUGE_PAGE = 2 << 20 };

typedef struct Chunk {
    struct Chunk *previous;
    alignas(max_align_t) char bytes[];
} Chunk;

typedef struct Duty {
    struct Duty *previous;
    void (*release)(void *);
    void *object;
} Duty;

struct Arena {
    Chunk *newest;
    Duty *duties;
    char *unused;
    size_t unused_bytes, chunk_bytes;
};

static Arena lasting;
static Arena *current = &lasting;
static size_t allocated;

// With small pages, a quarter of the time on a large file goes to page faults.
#ifdef MADV_HUGEPAGE
static void ask_for_huge_pages(char *start, size_t bytes) {
    const size_t skipped = -(uintptr_t)start % HUGE_PAGE;
    if (bytes >= skipped + ((size_t)2 * HUGE_PAGE))
        (void)madvise(start + skipped, (bytes - skipped) / HUGE_PAGE * HUGE_PAGE, MADV_HUGEPAGE);
}
#endif

static char *new_chunk(size_t bytes) {
    Chunk *chunk = calloc(1, sizeof(Chunk) + bytes);
    if (!chunk) {
        (void)fputs("hbgen: error: out of memory\n", stderr);
        exit(EXIT_FAILURE);
    }
#ifdef MADV_HUGEPAGE
    ask_for_huge_pages(chunk->bytes, bytes);
#endif
    chunk->previous = current->newest;
    current->newest = chunk;
    return chunk->bytes;
}

void *arena_allocate(size_t bytes) {
    const size_t rounded = (bytes + alignof(max_align_t) - 1) & ~(alignof(max_align_t) - 1);
    allocated += rounded;
    if (rounded > SMALLEST_CHUNK / 4) return new_chunk(rounded);
    if (rounded >= current->unused_bytes) {
        size_t size = current->chunk_bytes < LARGEST_CHUNK ? current->chunk_bytes : LARGEST_CHUNK;
        if (!size) size = SMALLEST_CHUNK;
        current->unused = new_chunk(size);
        current->unused_bytes = size;
        current->chunk_bytes += size;
    }
    current->unused += rounded;
    current->unused_bytes -= rounded;
    return current->unused - rounded;
}

Arena *lasting_arena(void) { return &lasting; }

Arena *current_arena(void) { return current; }

static void release_arena(void *arena) { free_arena(arena); }

Arena *new_arena(void) {
    Arena *arena = NEW(Arena);
    on_arena_freed(release_arena, arena);
    return arena;
}

Arena *use_arena(Arena *arena) {
    Arena *previous = current;
    current = arena;
    return previous;
}

void free_arena(Arena *arena) {
    for (const Duty *duty = arena->duties; duty; duty = duty->previous) duty->release(duty->object);
    while (arena->newest) {
        Chunk *chunk = arena->newest;
        arena->newest = chunk->previous;
        free(chunk);
    }
    *arena = (Arena){0};
}

void on_arena_freed(void (*release)(void *), void *object) {
    Duty *duty = NEW(Duty);
    *duty = (Duty){current->duties, release, object};
    current->duties = duty;
}

size_t bytes_allocated(void) { return allocated; }
