/* What one thread records about itself, for the statistics, the profile and the trace. */
#ifndef HBRT_OBSERVER_H
#define HBRT_OBSERVER_H

#include "platform/system.h"

#include <stdatomic.h>

enum counter {
    BEATS,
    PROMOTIONS,
    STEALS,
    FAILED_STEALS,
    WORK_NANOSECONDS,
    SPAN_NANOSECONDS,
    COUNTERS
};

struct stopwatch {
    bool running;
    uint64_t start;
    uint64_t span; /* at the start */
};

struct observer {
    _Atomic uint64_t counters[COUNTERS];
    struct stopwatch stopwatch;
    unsigned number;         /* of its row in the trace */
    unsigned named_in_trace; /* the last trace that has its name */
    bool in_pool;
};

extern _Thread_local struct observer *hbrt_this_observer HBRT_FAST_TLS;

/* Relaxed, and no read-modify-write: only this thread writes, and readers only want a figure. */
static inline void count(enum counter counter, uint64_t amount) {
    _Atomic uint64_t *total = &hbrt_this_observer->counters[counter];
    atomic_store_explicit(total, atomic_load_explicit(total, memory_order_relaxed) + amount,
                          memory_order_relaxed);
}

#endif
