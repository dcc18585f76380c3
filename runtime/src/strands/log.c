/* What a segment leaves for the replay: its log, and the storage of locals that ran ahead. */
#include "strands/log.h"

#include "memory/memory.h"

enum { SMALLEST_CHUNK = 256, LARGEST_CHUNK = 64 * KIB };

void hbrt_load_segment(struct strand *strand) {
    const struct segment *open = strand->open;
    strand->abi.hbrt_log_top = open ? open->last_chunk->top : NULL;
    strand->abi.hbrt_log_end = open ? open->last_chunk->end : NULL;
    strand->abi.hbrt_last_loop = open ? open->last_loop : 0;
    strand->abi.hbrt_last_index = open ? open->last_index : 0;
}

void hbrt_save_segment(struct strand *strand) {
    struct segment *open = strand->open;
    if (!open) return;
    open->last_chunk->top = strand->abi.hbrt_log_top;
    open->last_index = strand->abi.hbrt_last_index;
}

void hbrt_open_segment(struct strand *strand, struct segment *segment, size_t slot) {
    hbrt_save_segment(strand);
    segment->outer = strand->open;
    segment->slot = slot;
    segment->ran_on = hbrt_base_of(strand->copy);
    strand->open = segment;
    hbrt_load_segment(strand);
}

/* A loop that runs ahead adds to these for as long as it goes on, which in a guess may be for ever.
 */
static void *allocate_for_segment(struct strand *strand, size_t size) {
    struct segment *open = strand->open;
    open->bytes_added = add_sizes(open->bytes_added, size);
    hbrt_restrain_guess(strand, open->bytes_added);
    return hbrt_allocate_for(strand, size);
}

void hbrt_grow_log(hbrt_strand *abi, hbrt_size size) {
    struct strand *strand = strand_of(abi);
    struct log_chunk *full = strand->open->last_chunk;
    const size_t doubled = larger(2 * (size_t)(full->end - full->start), SMALLEST_CHUNK);
    const size_t room = larger(size, smaller(doubled, LARGEST_CHUNK));
    struct log_chunk *chunk = allocate_for_segment(strand, sizeof *chunk + room);
    char *start = (char *)(chunk + 1);
    *chunk = (struct log_chunk){.start = start, .top = start, .end = start + room};

    hbrt_save_segment(strand);
    full->next = chunk;
    strand->open->last_chunk = chunk;
    hbrt_load_segment(strand);
}

static void replay_chunk(struct strand *strand, struct log_chunk *chunk) {
    strand->replayed_chunk = chunk;
    strand->abi.hbrt_replay_top = chunk->start;
    strand->abi.hbrt_replay_end = chunk->top;
}

void hbrt_rewind_logs(struct strand *strand, struct segment *first) {
    strand->replayed = first;
    replay_chunk(strand, &first->first_chunk);
}

void hbrt_next_log(hbrt_strand *abi, hbrt_size size) {
    struct strand *strand = strand_of(abi);
    struct log_chunk *chunk = strand->replayed_chunk;
    do {
        chunk = chunk->next;
        if (!chunk) {
            strand->replayed = next_segment(strand->replayed);
            chunk = &strand->replayed->first_chunk;
        }
    } while ((size_t)(chunk->top - chunk->start) < size);
    replay_chunk(strand, chunk);
}

void *hbrt_segment_locals(hbrt_strand *abi, unsigned slot, hbrt_size size, hbrt_size alignment) {
    struct strand *strand = strand_of(abi);
    size_t needed = add_sizes(size, sizeof(struct storage) + alignment);
    size_t outgrown = 0;
    struct storage **link = &strand->open->storage;
    for (; *link && (*link)->slot != 0; link = &(*link)->next) {
        if ((*link)->slot != slot) continue;
        if ((*link)->size >= needed) return align_up((*link)->bytes, alignment);
        outgrown = (*link)->size;
    }
    needed = larger(needed, 2 * outgrown); /* so that an array which keeps growing leaves few */
    struct storage *storage = allocate_for_segment(strand, needed);
    storage->next = *link;
    storage->size = needed;
    storage->slot = slot;
    *link = storage;
    return align_up(storage->bytes, alignment);
}

void hbrt_free_kept_storage(struct strand *strand, size_t slot) {
    while (strand->kept_storage && strand->kept_storage->frame_slot >= slot) {
        struct storage *storage = strand->kept_storage;
        strand->kept_storage = storage->next;
        hbrt_release(storage, storage->size);
    }
}

/* A replay of steps may end in the middle of an iteration, whose locals the serial code then uses.
 * They are kept until a join further out shows that the activation has returned. */
static void keep_storage(struct strand *strand, struct join *join) {
    hbrt_free_kept_storage(strand, join->first.slot + 1);
    for (struct segment *step = &join->first; step != strand->replayed;) {
        step = next_segment(step);
        while (step->storage) {
            struct storage *storage = step->storage;
            step->storage = storage->next;
            storage->frame_slot = join->first.slot;
            storage->next = strand->kept_storage;
            strand->kept_storage = storage;
        }
    }
}

void hbrt_end_replay(hbrt_strand *abi) {
    struct strand *strand = strand_of(abi);
    struct join *join = strand->replayed->join;
    if (join->has_steps) keep_storage(strand, join);
    strand->replayed = NULL;
    hbrt_free_join(join, strand->machine);
}
