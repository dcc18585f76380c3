/* Finds the outermost latent call in amortised constant time, at no cost to the machine's loop.
 *
 * No frame under the cursor is latent, and a frame can only become latent again after the machine
 * has returned into it. So the frame just under the cursor is tagged as a barrier, and returning
 * into that one lowers the cursor. Two rules keep the barrier from being lost: it never lies under
 * the open segment's slot, so a join finds none; and it is never planted on the top frame, whose
 * kind the machine may have read already. */
#include "strands/cursor.h"

#include <string.h>

/* Lowering by many frames makes unwinding cheap, and scanning them again is harmless. */
enum { MOST_FRAMES_LOWERED = 256 };

static size_t floor_of(const struct strand *strand) {
    return strand->open ? strand->open->slot : 0;
}

static char *barrier_frame(const struct strand *strand) {
    return strand->frames + strand->cursor - strand->machine->hbrt_frame_size;
}

void hbrt_plant_barrier(struct strand *strand) {
    static const hbrt_kind barrier = HBRT_BARRIER;
    if (!strand->machine->hbrt_try_promote || strand->cursor == floor_of(strand)) return;
    memcpy(&strand->covered_kind, barrier_frame(strand), sizeof barrier);
    memcpy(barrier_frame(strand), &barrier, sizeof barrier);
    strand->has_barrier = true;
}

static void lift_barrier(struct strand *strand) {
    if (!strand->has_barrier) return;
    memcpy(barrier_frame(strand), &strand->covered_kind, sizeof strand->covered_kind);
    strand->has_barrier = false;
}

static void lower(struct strand *strand, size_t bytes) {
    strand->cursor -= smaller(bytes, strand->cursor - floor_of(strand));
}

void hbrt_lower_cursor(hbrt_strand *abi, void *top) {
    struct strand *strand = strand_of(abi);
    abi->hbrt_top = top;
    lift_barrier(strand);
    /* No further than the steps of one beat, which is what pays for the next scan. */
    const size_t frames = smaller(strand->pace->planned, MOST_FRAMES_LOWERED);
    lower(strand, frames * strand->machine->hbrt_frame_size);
    hbrt_plant_barrier(strand);
}

void *hbrt_outermost(hbrt_strand *abi) {
    const struct strand *strand = strand_of(abi);
    return strand->cursor < depth_of(strand) ? strand->frames + strand->cursor : NULL;
}

void *hbrt_next_outermost(hbrt_strand *abi) {
    struct strand *strand = strand_of(abi);
    char *frame = strand->frames + strand->cursor;
    if (frame >= (char *)abi->hbrt_top || strand->pace->scan_budget == 0) return NULL;
    strand->pace->scan_budget--;
    strand->cursor += strand->machine->hbrt_frame_size;
    return frame + strand->machine->hbrt_frame_size;
}

bool hbrt_promote_outermost(struct strand *strand) {
    lift_barrier(strand);
    if (strand->cursor == depth_of(strand)) lower(strand, strand->machine->hbrt_frame_size);
    const bool promoted = strand->machine->hbrt_try_promote(&strand->abi) != 0;
    hbrt_plant_barrier(strand);
    return promoted;
}
