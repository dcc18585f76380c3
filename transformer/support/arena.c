#include "support/arena.h"

#include "support/heap.h"

#include <stdalign.h>
#include <stdlib.h>

// Small enough to be still in the cache when it has been zeroed.
enum { CHUNK_BYTES = 64 << 10 };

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
    size_t unused_bytes;
};

static Arena lasting;
static Arena *current = &lasting;
static size_t allocated;

static char *new_chunk(size_t bytes) {
    Chunk *chunk = zeroed_block(sizeof(Chunk) + bytes);
    chunk->previous = current->newest;
    current->newest = chunk;
    return chunk->bytes;
}

void *arena_allocate(size_t bytes) {
    const size_t rounded = (bytes + alignof(max_align_t) - 1) & ~(alignof(max_align_t) - 1);
    allocated += rounded;
    if (rounded > CHUNK_BYTES / 8) return new_chunk(rounded);
    if (rounded >= current->unused_bytes) {
        current->unused = new_chunk(CHUNK_BYTES);
        current->unused_bytes = CHUNK_BYTES;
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
