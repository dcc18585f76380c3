/* A strand is a machine's whole state: its frames, its locals and its open segments. One thread at
 * a time owns it, so nothing in it is atomic. */
#ifndef HBRT_STRAND_H
#define HBRT_STRAND_H

#include "platform/system.h"
#include "strands/pace.h"
#include "strands/segment.h"

#include <hbgen/abi3.h>

struct strand {
    union { /* first, so that the pointers convert */
        hbrt_strand abi;
        hbrt_marked_strand marked;
    };
    const hbrt_machine *machine;
    struct call *call;
    struct pace *pace; /* of the thread that is running it */

    /* Frames move, so a place among them is kept as a slot: the distance in bytes from frame 0. */
    char *block;
    size_t capacity;
    char *frames;   /* frame 0, with one unused frame under it */
    size_t counted; /* the deepest that the frames were seen to be, in bytes */

    size_t cursor;          /* no frame under this slot holds a latent call */
    hbrt_kind covered_kind; /* of the frame under the cursor, while that is tagged as the barrier */
    bool has_barrier;

    struct segment *open; /* the innermost; null outside any promoted frame */
    /* Why the machine returned. Both are null if it finished the call. */
    struct segment *ended, *awaited;
    struct segment *replayed; /* null outside a replay */
    struct log_chunk *replayed_chunk;
    struct locals_chunk *locals, *spare_locals;
    size_t locals_size;
    struct storage *kept_storage; /* of steps, for activations that went on serially */
    bool passes_on; /* its step is yet to make its call, and may spawn the next then */

    bool is_deep; /* native code has met its floor, and the frames still come or go in long runs */
    size_t depth_at_tick;

    struct copy *copy; /* of the workspaces; null for the caller's own */
    struct snapshots *snapshots;
    size_t snapshot_limit, snapshot_reach, allowance; /* see snapshots.c */

    bool untidy; /* set by whatever leaves something for tidy_strand, or shares the call */
    bool failed; /* it ran out of memory and never runs again, even if the program does */
    struct strand *next_spare;
};

static inline struct strand *strand_of(hbrt_strand *abi) { return (struct strand *)abi; }

static inline size_t slot_of(const struct strand *strand, const void *frame) {
    return (size_t)((const char *)frame - strand->frames);
}

/* The slot above the top frame. */
static inline size_t depth_of(const struct strand *strand) {
    return slot_of(strand, (char *)strand->abi.hbrt_top + strand->machine->hbrt_frame_size);
}

/* Null unless the call takes turns. */
static inline struct stretch *current_stretch(const struct strand *strand) {
    return strand->open ? strand->open->stretch : strand->call->stretch;
}

/* Comes before its stacks or its log grow. A guess may have no end, so past its share of memory it
 * waits until it is a guess no longer. Returns whether it still is one. */
bool hbrt_restrain_guess(const struct strand *strand, size_t more_bytes);

/* Memory that the strand cannot go on without. Returns only on success. */
void *hbrt_allocate_for(struct strand *strand, size_t size);
_Noreturn void hbrt_fail_strand(struct strand *strand, size_t more_bytes);

#endif
