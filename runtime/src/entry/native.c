/* What native code asks of the runtime: see "The native path" in abi3.h. */
#include "entry/lifecycle.h"
#include "memory/shortage.h"
#include "strands/beat.h"
#include "strands/frames.h"
#include "strands/roots.h"

#include <string.h>

enum {
    FIRST_SPILL_BYTES = 4 * KIB,
    ROOM_FOR_A_FIRST_SPILL = 4 * FIRST_SPILL_BYTES,
    FUEL_WITHOUT_MEMORY = 1 << 20,
    MISSES_TO_MOVE_THE_WINDOW = 256,
};

/* NOLINTNEXTLINE(readability-redundant-declaration): it adds the model, which abi3.h cannot. */
extern _Thread_local hbrt_address hbrt_window HBRT_FAST_TLS;
_Thread_local hbrt_address hbrt_window HBRT_FAST_TLS;

/* A call under the window may lie within others, or the program may just be deeper in its own stack
 * by now. Only the second goes on while no loop runs further out. */
int hbrt_find_window(hbrt_address top) {
    static _Thread_local unsigned misses HBRT_FAST_TLS;
    if (top < hbrt_window && (hbrt_has_nested_calls() || ++misses < MISSES_TO_MOVE_THE_WINDOW))
        return 0;
    misses = 0;
    hbrt_window = top;
    return 1;
}

/* A thread's first spill takes memory, which the call would otherwise not need. */
static bool can_afford_spill(void) {
    if (hbrt_this_roots && hbrt_this_roots->spill.frames) return true;
    void *room = hbrt_enter_runtime() ? hbrt_allocate(ROOM_FOR_A_FIRST_SPILL, OPTIONAL) : NULL;
    if (room) hbrt_release(room, ROOM_FOR_A_FIRST_SPILL);
    return room != NULL;
}

int hbrt_refuel(hbrt_native *native) {
    struct strand *strand = native->hbrt_owner ? strand_of(native->hbrt_owner) : NULL;
    if (native->hbrt_fuel >= 0 || hbrt_stack_pointer() < native->hbrt_floor) {
        if (strand) strand->marked.hbrt_wants_loop = strand->is_deep = true;
        return 0;
    }
    if (strand) native->hbrt_fuel = hbrt_beat_natively(strand);
    if (native->hbrt_fuel < 0 && !can_afford_spill()) native->hbrt_fuel = FUEL_WITHOUT_MEMORY;
    return native->hbrt_fuel >= 0;
}

void *hbrt_spill(const char *name, hbrt_size frame_size) {
    if (!hbrt_this_roots && !hbrt_enter_runtime() && !hbrt_enter_runtime())
        hbrt_out_of_memory(name, frame_size);
    struct spill *spill = &hbrt_this_roots->spill;
    if (spill->size + frame_size > spill->capacity) {
        const size_t capacity = larger(2 * (spill->size + frame_size), FIRST_SPILL_BYTES);
        char *grown = hbrt_allocate_insistently(capacity);
        if (!grown) {
            spill->size = 0; /* the handler may go on by longjmp */
            hbrt_out_of_memory(name, capacity);
        }
        if (spill->frames) {
            memcpy(grown, spill->frames, spill->size);
            hbrt_release(spill->frames, spill->capacity);
        }
        spill->frames = grown;
        spill->capacity = capacity;
    }
    spill->size += frame_size;
    return spill->frames + spill->size - frame_size;
}

void *hbrt_unspill(hbrt_strand *abi) {
    struct strand *strand = strand_of(abi);
    const size_t frame_size = strand->machine->hbrt_frame_size;
    const struct spill spill = hbrt_this_roots->spill;
    hbrt_this_roots->spill.size = 0;
    for (size_t left = spill.size; left > 0;) {
        for (size_t room = hbrt_make_room(strand, left / frame_size); room > 0; room--) {
            left -= frame_size;
            abi->hbrt_top = (char *)abi->hbrt_top + frame_size;
            memcpy(abi->hbrt_top, spill.frames + left, frame_size);
        }
    }
    /* So the first poll beats, and finds the frames that it wanted. */
    hbrt_make_room(strand, 1);
    abi->hbrt_fuel = 1;
    return abi->hbrt_top;
}
