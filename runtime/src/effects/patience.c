#include "effects/patience.h"

#include "platform/system.h"

enum {
    USEFUL_NANOSECONDS = 25 * 1000, /* about what it takes to wake a thread */
    FIRST_PAUSE_NANOSECONDS = 400 * 1000,
    MOST_DOUBLINGS = 5,
};

void hbrt_judge_run(struct patience *patience, uint64_t since, bool waits) {
    const unsigned futile = atomic_load_explicit(&patience->futile_runs, memory_order_relaxed);
    if (!waits && futile == 0) return;
    const uint64_t now = hbrt_now();
    if (now - since >= USEFUL_NANOSECONDS) {
        atomic_store_explicit(&patience->futile_runs, futile / 2, memory_order_relaxed);
        atomic_store_explicit(&patience->pause_ends, 0, memory_order_relaxed);
    } else if (waits) {
        const uint64_t pause = futile ? (uint64_t)FIRST_PAUSE_NANOSECONDS << (futile - 1) : 0;
        atomic_store_explicit(&patience->futile_runs, futile + (futile <= MOST_DOUBLINGS),
                              memory_order_relaxed);
        atomic_store_explicit(&patience->pause_ends, now + pause, memory_order_relaxed);
    }
}
