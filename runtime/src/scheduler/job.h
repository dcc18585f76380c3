/* What the scheduler deals in. */
#ifndef HBRT_JOB_H
#define HBRT_JOB_H

#include "platform/float_modes.h"
#include "scheduler/alarm.h"
#include "scheduler/order.h"

#include <hbgen/abi3.h>
#include <string.h>

/* One call of a transformed function, or of hbrt_run_tasks. It starts as all zeros. */
struct call {
    const hbrt_machine *machine; /* once shared; null for hand-written tasks */
    void *arguments;
    struct alarm *caller; /* null until the call is shared */
    uint64_t number;      /* tells shared calls apart, which their addresses do not */
    bool profiled;
    bool observed;   /* profiled or traced */
    bool keeps_jobs; /* no other thread may run them */
    atomic_bool prefetches;
    atomic_bool finished;
    int error;              /* errno at the end of a shared call of a machine */
    unsigned write_signals; /* that the pool accepts for it; none unless it takes turns */
    struct float_modes float_modes;
    uint64_t span;
    struct stretch *stretch; /* outside its joins; null unless it is shared and takes turns */
    hbrt_workspace *workspaces;
    const hbrt_bound *bounds;
    unsigned workspace_count, bound_count;
    size_t copy_size;     /* of the workspaces; 0 until they are laid out */
    struct branch branch; /* last, and set when the call is shared */
};

/* Clearing the branch too would take a slower instruction, in calls that may be short. */
static inline void reset_call(struct call *call) { memset(call, 0, offsetof(struct call, branch)); }

/* The start of a segment if the call has a machine, and otherwise of a hand-written task. */
struct job {
    struct call *call;
};

/* Decides on a job by its address alone, since it may be freed at any moment. */
typedef bool job_test(const struct job *job, const void *context);

#endif
