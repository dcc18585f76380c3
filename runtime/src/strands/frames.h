#ifndef HBRT_FRAMES_H
#define HBRT_FRAMES_H

#include "strands/strand.h"

/* Gives a new strand a small stack. Returns false if memory is short. */
bool hbrt_make_frames(struct strand *strand);

/* Both pop everything. The first keeps a stack of modest size for the strand's next use. */
void hbrt_empty_frames(struct strand *strand);
void hbrt_free_frames(struct strand *strand);

/* Gives an empty strand room for its machine's frame 0 and for one step. */
HBRT_COLD void hbrt_fit_first_frame(struct strand *strand);

/* Returns how many steps there is room for: at least one, and at most `wanted`. Frames may move. */
size_t hbrt_make_room(struct strand *strand, size_t wanted);

/* For a strand that is about to wait: gives up most of its unused room. */
void hbrt_compact_frames(struct strand *strand);

static inline char *first_frame_in(char *block, const hbrt_machine *machine) {
    return align_up(block + machine->hbrt_frame_size, machine->hbrt_frame_alignment);
}

/* The smallest block that holds `depth` bytes of frames and lets the machine take one step. */
static inline size_t least_capacity(const hbrt_machine *machine, size_t depth) {
    return machine->hbrt_frame_alignment + depth +
           (((size_t)machine->hbrt_slack + 2) * machine->hbrt_frame_size);
}

/* Room is reckoned in frames rounded up to a power of two, because a division would be the slowest
 * instruction of a short call. */
static inline unsigned frame_shift(const hbrt_machine *machine) {
    return 64U - (unsigned)__builtin_clzll(machine->hbrt_frame_size - 1);
}

/* Makes frame 0, still blank, the top frame of a spare strand. Returns the steps that fit. */
static inline size_t start_strand(struct strand *strand, const hbrt_machine *machine) {
    const size_t least = least_capacity(machine, machine->hbrt_frame_size);
    strand->machine = machine;
    if (HBRT_UNLIKELY(strand->capacity < least)) hbrt_fit_first_frame(strand);
    strand->frames = first_frame_in(strand->block, machine);
    strand->abi.hbrt_top = strand->frames;
    return ((strand->capacity - least) >> frame_shift(machine)) + 1;
}

#endif
