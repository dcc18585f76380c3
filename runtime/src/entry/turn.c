/* Waiting for the turn. It is rare, so the thread polls, and a segment that ends wakes nobody.
 *
 * Blocking the thread cannot deadlock. Every job in a thread's deque comes later in serial order
 * than what the thread is running, and the newest is the earliest: a promotion adds its task right
 * after the open segment, a thread takes its own newest job, and it steals only when it has none
 * that it may run. (A caller's other jobs belong to enclosing calls, and follow the whole of its
 * own.) So the earliest unfinished segment is never in the deque of a waiter. Either it is running,
 * and is leftmost, or it is the next job of a thread that is free to take it. Calls that do not
 * enclose one another, and hand-written tasks, have no order, and never wait for each other. */
#include "scheduler/order.h"
#include "strands/roots.h"

#include <hbgen/abi2.h>
#include <time.h>

enum { FIRST_NAP_NANOSECONDS = 10 * 1000, LONGEST_NAP_NANOSECONDS = 1000 * 1000 };

void hbrt_await_turn(void) {
    const struct branch *branch = hbrt_this_branch;
    /* A call that is not shared has no branch, and is known only to its own thread. */
    if (!branch || !(branch->takes_turns || hbrt_is_in_call(HBRT_TAKES_TURNS))) return;
    const struct host_state host = hbrt_save_host_state();
    struct timespec nap = {.tv_nsec = FIRST_NAP_NANOSECONDS};
    while (!hbrt_is_leftmost(branch)) {
        nanosleep(&nap, NULL);
        if (nap.tv_nsec < LONGEST_NAP_NANOSECONDS) nap.tv_nsec *= 2;
    }
    hbrt_restore_host_state(host);
}
