/* What the scheduler deals in. */
#ifndef HBRT_JOB_H
#define HBRT_JOB_H

#include "platform/float_modes.h"
#include "platform/signals.h"
#include "scheduler/alarm.h"
#include "scheduler/order.h"

#include <hbgen/abi3.h>
#include <string.h>

/* One call of a transformed function, or of hbrt_run_tasks. It starts as all zeros. */
struct call {
    void *arguments;
    bool profiled;
    bool observed; /* profiled or traced */
    atomic_bool prefetches;
    atomic_bool long_steps; /* see strands/forecast.h */
    uint64_t forecast_taken_at;
    uint64_t span;
    hbrt_workspace *workspaces;
    const hbrt_bound *bounds;
    const hbrt_flag *flags;
    unsigned workspace_count, bound_count, flag_count;
    size_t copy_size; /* of the workspaces; 0 until they are laid out */

    /* The rest changes only when the call is shared. */
    struct alarm *caller;        /* null until then */
    const hbrt_machine *machine; /* null for hand-written tasks */
    uint64_t number;             /* tells shared calls apart, which their addresses do not */
    bool keeps_jobs;             /* no other thread may run them */
    atomic_bool finished;
    int error; /* errno at the end of a call of a machine */
    struct float_modes float_modes;
    struct stretch *stretch; /* outside its joins; null unless it takes turns */
    struct branch branch;
    struct mask_loan mask;
};

/* Clearing it all would take a slower instruction, in calls that may be short. */
static inline void reset_call(struct call *call) {
    if (call->caller) {
        memset(call, 0, sizeof *call);
    } else {
        memset(call, 0, offsetof(struct call, caller));
    }
}

/* The start of a segment if the call has a machine, and otherwise of a hand-written task. */
struct job {
    struct call *call;
};

/* Decides on a job by its address alone, since it may be freed at any moment. */
typedef bool job_test(const struct job *job, const void *context);

#endif
