/* The stack of locals that must not move: a list of chunks, of which the machine sees the newest.
 */
#include "strands/locals.h"

#include "memory/memory.h"

enum { FIRST_CHUNK = 256, LARGEST_KEPT_CHUNK = 64 * KIB };

struct locals_chunk {
    struct locals_chunk *previous;
    size_t size; /* with this header */
    char bytes[];
};

static char *end_of(struct locals_chunk *chunk) { return (char *)chunk + chunk->size; }

static void release(struct strand *strand, struct locals_chunk *chunk) {
    if (!chunk) return;
    strand->locals_size -= chunk->size;
    hbrt_count_frame_bytes(-(ptrdiff_t)chunk->size);
    hbrt_release(chunk, chunk->size);
}

static void drop_spare(struct strand *strand) {
    release(strand, strand->spare_locals);
    strand->spare_locals = NULL;
}

static void enter(struct strand *strand, struct locals_chunk *chunk) {
    strand->locals = chunk;
    strand->abi.hbrt_locals_start = chunk ? chunk->bytes : NULL;
    strand->abi.hbrt_locals_top = strand->abi.hbrt_locals_start;
    strand->abi.hbrt_locals_end = chunk ? end_of(chunk) : NULL;
}

/* The chunk becomes the spare, so that a recursion which hovers at its edge does not allocate. */
static void leave(struct strand *strand) {
    drop_spare(strand);
    strand->spare_locals = strand->locals;
    enter(strand, strand->locals->previous);
}

static struct locals_chunk *obtain_chunk(struct strand *strand, size_t least) {
    struct locals_chunk *chunk = strand->spare_locals;
    if (chunk && chunk->size >= least) {
        strand->spare_locals = NULL;
        return chunk;
    }
    drop_spare(strand);
    size_t size = strand->locals ? smaller(2 * strand->locals->size, HUGE_PAGE) : FIRST_CHUNK;
    hbrt_restrain_guess(strand, larger(size, least));
    chunk = size > least ? hbrt_allocate(size, ESSENTIAL) : NULL;
    if (!chunk) {
        size = least;
        chunk = hbrt_allocate_for(strand, size);
    }
    chunk->size = size;
    strand->locals_size += size;
    hbrt_count_frame_bytes((ptrdiff_t)size);
    return chunk;
}

void *hbrt_grow_locals(hbrt_strand *abi, hbrt_size size, hbrt_size alignment) {
    struct strand *strand = strand_of(abi);
    /* Padding is less than the alignment, so even an empty object starts before the chunk's end. */
    struct locals_chunk *chunk =
        obtain_chunk(strand, add_sizes(size, sizeof(struct locals_chunk) + alignment));
    chunk->previous = strand->locals;
    strand->untidy = true;
    enter(strand, chunk);
    char *object = align_up(chunk->bytes, alignment);
    abi->hbrt_locals_top = object + size;
    return object;
}

static bool holds(const struct locals_chunk *chunk, const void *object) {
    return (uintptr_t)object - (uintptr_t)chunk < chunk->size;
}

void hbrt_shrink_locals(hbrt_strand *abi, void *first) {
    struct strand *strand = strand_of(abi);
    while (!holds(strand->locals, first)) leave(strand);
    abi->hbrt_locals_top = first;
}

void hbrt_empty_locals(struct strand *strand) {
    while (strand->locals->previous) leave(strand);
    /* The second chunk replaces the first, so that repeated calls soon fit into one. */
    struct locals_chunk *kept = strand->locals;
    struct locals_chunk *second = strand->spare_locals;
    if (second && second->size > kept->size && second->size <= LARGEST_KEPT_CHUNK) {
        strand->spare_locals = kept;
        kept = second;
        kept->previous = NULL;
    }
    drop_spare(strand);
    if (kept->size > LARGEST_KEPT_CHUNK) {
        release(strand, kept);
        kept = NULL;
    }
    enter(strand, kept);
}

void hbrt_free_locals(struct strand *strand) {
    while (strand->locals) leave(strand);
    drop_spare(strand);
}
