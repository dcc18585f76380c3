/* The slow paths of waiting, holding and folding. */
#include "entry/turn.h"

#include "effects/totals.h"
#include "effects/turns.h"
#include "strands/roots.h"
#include "strands/wait.h"

#include <time.h>

enum { FIRST_NAP_NANOSECONDS = 10 * 1000, LONGEST_NAP_NANOSECONDS = 1000 * 1000 };

_Thread_local unsigned hbrt_calls_with_turns HBRT_FAST_TLS;

/* The calls around the outermost one that takes turns keep no stretches and wake nobody, since they
 * must not pay for what they do not use. Only the end of the program waits for them, so it polls.
 * The argument in wait.c holds for this as for any waiter that declines to help. */
static void await_calls_without_turns(const struct branch *branch) {
    const struct host_state host = hbrt_save_host_state();
    struct timespec nap = {.tv_nsec = FIRST_NAP_NANOSECONDS};
    while (!hbrt_is_leftmost(branch)) {
        nanosleep(&nap, NULL);
        if (nap.tv_nsec < LONGEST_NAP_NANOSECONDS) nap.tv_nsec *= 2;
    }
    hbrt_restore_host_state(host);
}

void hbrt_await_end(void) {
    hbrt_await_every_turn();
    const struct branch *branch = hbrt_this_branch;
    /* A call that is not shared has no branch, and is known only to its own thread. */
    if (branch && (branch->takes_turns || hbrt_is_in_call(HBRT_TAKES_TURNS))) {
        await_calls_without_turns(branch);
    }
}

int hbrt_grow_held(hbrt_size bytes) {
    struct stretch *own = hbrt_this_place.stretch;
    if (!hbrt_has_turn(own) && hbrt_extend_held(&own->legacy.log, bytes)) return 1;
    hbrt_wait_for_turn();
    return 0;
}

int hbrt_open_total(hbrt_total *total, void *place, enum hbrt_fold fold, hbrt_size bytes) {
    if (!hbrt_this_place.stretch && !hbrt_calls_with_turns) return 0;
    if (is_ahead() && held_room() < TOTAL_RECORD) hbrt_grow_held(TOTAL_RECORD);
    hbrt_start_total(total, place, fold, bytes);
    return 1;
}

void hbrt_use_bounds(hbrt_strand *abi, const hbrt_bound *all, unsigned count) {
    struct strand *strand = strand_of(abi);
    strand->call->bounds = all;
    strand->call->bound_count = count;
    strand->untidy = true;
}
