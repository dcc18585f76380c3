/* The frame stack. A machine never checks for room: it gets no more fuel than there is room for. So
 * a stack grows for two reasons. It must when it is full, and it should when it is so small that
 * the machine keeps coming back for fuel. */
#include "strands/frames.h"

#include "effects/exits.h"
#include "memory/memory.h"
#include "strands/snapshots.h"

#include <string.h>

enum {
    FIRST_CAPACITY = KIB,
    AMPLE_ROOM = 96 * KIB, /* thousands of steps, yet under the size at which malloc maps pages */
    LARGEST_KEPT_STACK = 256 * KIB,
    COUNTING_GRAIN = 128, /* spares a shallow call the statistics */
};

static void set_counted(struct strand *strand, size_t depth) {
    hbrt_count_frame_bytes((ptrdiff_t)depth - (ptrdiff_t)strand->counted);
    strand->counted = depth;
}

static void release_block(struct strand *strand) {
    hbrt_release(strand->block, strand->capacity);
    strand->block = NULL;
    strand->capacity = 0;
}

bool hbrt_make_frames(struct strand *strand) {
    strand->block = hbrt_allocate(FIRST_CAPACITY, ESSENTIAL);
    strand->capacity = strand->block ? FIRST_CAPACITY : 0;
    return strand->block != NULL;
}

void hbrt_empty_frames(struct strand *strand) {
    if (strand->counted) set_counted(strand, 0);
    if (strand->capacity > LARGEST_KEPT_STACK) release_block(strand);
}

void hbrt_free_frames(struct strand *strand) {
    set_counted(strand, 0);
    release_block(strand);
}

void hbrt_fit_first_frame(struct strand *strand) {
    const hbrt_machine *machine = strand->machine;
    const size_t capacity = least_capacity(machine, machine->hbrt_frame_size) + FIRST_CAPACITY;
    release_block(strand);
    strand->block = hbrt_allocate_insistently(capacity);
    if (!strand->block) hbrt_fail_strand(strand, capacity);
    strand->capacity = capacity;
    strand->untidy = true;
}

static bool resize_frames(struct strand *strand, size_t capacity, enum urgency urgency) {
    const size_t depth = depth_of(strand);
    const size_t offset = (size_t)(strand->frames - strand->block);
    char *block = hbrt_resize(strand->block, strand->capacity, capacity, offset + depth, urgency);
    if (!block) return false;
    strand->block = block;
    strand->capacity = capacity;
    strand->frames = first_frame_in(block, strand->machine);
    /* An over-aligned frame 0 may lie at another offset in the new block. */
    if (strand->frames != block + offset) memmove(strand->frames, block + offset, depth);
    strand->abi.hbrt_top = strand->frames + depth - strand->machine->hbrt_frame_size;
    hbrt_place_mark(strand);
    return true;
}

/* Always geometric in the depth, which keeps a chain linear. Mapped stacks grow by less, because
 * moving them is cheap and their unused part counts against the cap. */
static size_t next_capacity(const struct strand *strand, size_t least, size_t room) {
    const size_t gradual = smaller(4 * strand->capacity, least + room);
    const size_t capacity = larger(gradual, least + (least < MAPPED_SIZE ? least : least / 4));
    return capacity < MAPPED_SIZE ? capacity : (capacity + HUGE_PAGE - 1) / HUGE_PAGE * HUGE_PAGE;
}

static void grow_or_fail(struct strand *strand, size_t least, size_t capacity) {
    hbrt_reclaim(THOROUGH);
    for (size_t surplus = capacity - least; surplus > 0; surplus /= 2) {
        if (resize_frames(strand, least + surplus, ESSENTIAL)) return;
    }
    hbrt_fail_strand(strand, least + 1 - strand->capacity);
}

static enum urgency urgency_of(const struct strand *strand, size_t least) {
    if (least > strand->capacity) return ESSENTIAL;
    return least > strand->capacity / 2 ? TIMELY : OPTIONAL;
}

static void grow(struct strand *strand, size_t least, size_t room) {
    const size_t capacity = next_capacity(strand, least, room);
    if (hbrt_restrain_guess(strand, capacity - smaller(capacity, strand->capacity))) {
        if (resize_frames(strand, capacity, OPTIONAL) || least <= strand->capacity) return;
        hbrt_outwait_guess();
    }
    /* Calls that go deep and then longjmp would otherwise pile up large stacks between sweeps. */
    if (capacity >= MAPPED_SIZE && strand->capacity < MAPPED_SIZE) hbrt_reclaim(QUICK);
    if (resize_frames(strand, capacity, urgency_of(strand, least))) return;
    if (least > strand->capacity) grow_or_fail(strand, least, capacity);
}

size_t hbrt_make_room(struct strand *strand, size_t wanted) {
    const unsigned shift = frame_shift(strand->machine);
    const size_t depth = depth_of(strand);
    strand->untidy = true;
    if (depth >= strand->counted + COUNTING_GRAIN) set_counted(strand, depth);

    const size_t least = least_capacity(strand->machine, depth);
    const size_t room = smaller(wanted, (size_t)AMPLE_ROOM >> shift) << shift;
    if (least + (room / 2) > strand->capacity) grow(strand, least, room);
    return smaller(wanted, ((strand->capacity - least) >> shift) + 1);
}

void hbrt_compact_frames(struct strand *strand) {
    /* Resuming pushes the join's frame and then takes a step, and must not depend on growing. */
    const size_t depth = depth_of(strand);
    const size_t least = least_capacity(strand->machine, depth + strand->machine->hbrt_frame_size);
    if (strand->capacity / 3 > least && resize_frames(strand, least, ESSENTIAL)) {
        set_counted(strand, depth);
    }
}
