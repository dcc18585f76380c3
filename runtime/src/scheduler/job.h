/* What the scheduler deals in. */
#ifndef HBRT_JOB_H
#define HBRT_JOB_H

#include "platform/float_modes.h"
#include "scheduler/alarm.h"

#include <hbgen/abi1.h>

/* One call of a transformed function, or of hbrt_run_tasks. It starts as all zeros. */
struct call {
    const hbrt_machine *machine; /* once shared; null for hand-written tasks */
    void *arguments;
    struct alarm *caller; /* null until the call is shared */
    uint64_t number;      /* tells shared calls apart, which their addresses do not */
    bool profiled;
    bool observed; /* profiled or traced */
    atomic_bool prefetches;
    atomic_bool finished;
    int error; /* errno at the end of a shared call of a machine */
    struct float_modes float_modes;
    uint64_t span;
};

/* The start of a segment if the call has a machine, and otherwise of a hand-written task. */
struct job {
    struct call *call;
};

#endif
