// All of hbgen's memory comes from the current arena, and is freed only with it. The first one
// lasts as long as the run; whatever a static variable keeps must come from that one.
#ifndef HBGEN_ARENA_H
#define HBGEN_ARENA_H

#include <stddef.h>

// Zeroed, and never null: running out of memory ends the run.
void *arena_allocate(size_t bytes);
#define NEW(type) ((type *)arena_allocate(sizeof(type)))
#define NEW_ARRAY(type, count) ((type *)arena_allocate(sizeof(type) * (size_t)(count)))

typedef struct Arena Arena;

Arena *lasting_arena(void);
Arena *current_arena(void);
// It is freed with the current one, if not before.
Arena *new_arena(void);
// Returns the one that was current.
Arena *use_arena(Arena *arena);
// It must not be the current one.
void free_arena(Arena *arena);
// For what the current arena holds by other means than memory of its own.
void on_arena_freed(void (*release)(void *), void *object);

// All that has been asked for in this run, freed or not.
size_t bytes_allocated(void);

#endif
