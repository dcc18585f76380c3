/* The heartbeat of one thread while it works for one call. */
#ifndef HBRT_PACE_H
#define HBRT_PACE_H

#include "strands/prefetch.h"

#include <stddef.h>

/* A call gets this far without a look at the clock, unless its steps may be long. */
enum { UNTIMED_STEPS = 4096 };

struct pace {
    /* A short call sets only these. */
    size_t due;     /* steps until the next tick, beyond the fuel that the machine holds */
    size_t planned; /* steps from the last tick to the next */
    bool started;

    uint64_t call_number; /* whom the rest was learnt from */
    int64_t beat;         /* as in struct settings */
    uint64_t clock;       /* at the last tick */
    uint64_t phase;       /* time since the last beat */
    uint64_t recent;      /* the longest time between ticks, halved at each */
    size_t interval;      /* steps between ticks that would make a few ticks per beat */
    size_t retry;         /* steps until a kept beat is tried again; 0 if none has failed */
    size_t credit;        /* beats not yet spent on a promotion */
    size_t savings;       /* promotions that it may make ahead of their beats */
    uint64_t run_up;      /* running time towards the next of those; a beat at most counts */
    size_t alert;         /* polls that are each a tick, because a long step is expected */
    size_t unscanned;     /* steps since the last scan */
    size_t scan_budget;   /* frames that the current scan may still pass */
    uint64_t walk_start;  /* of the current walk along a loop's header */
    size_t ticks;
    struct prefetch_tuner tuner;
};

#endif
