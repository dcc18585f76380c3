#include "strands/serve.h"

#include "effects/turns.h"
#include "scheduler/scheduler.h"
#include "scheduler/tasks.h"
#include "strands/join.h"
#include "strands/spares.h"

#include <time.h>

/* A job needs a strand. A thread that cannot get one leaves the jobs to those that have one. */
static bool await_spare_strand(const struct call *only) {
    while (!(only && !only->machine) && !hbrt_ensure_spare(hbrt_this_spares)) {
        if (!only) hbrt_return_mask();
        if (hbrt_is_released(only)) return false;
        nanosleep(&(struct timespec){.tv_nsec = 1000000}, NULL);
    }
    return true;
}

static struct job *next_job(const struct call *only) {
    if (only && hbrt_is_released(only)) return NULL;
    const struct host_state host = hbrt_save_host_state();
    struct job *job = await_spare_strand(only) ? hbrt_next_job(only) : NULL;
    hbrt_restore_host_state(host);
    return job;
}

static void serve(const struct call *only) {
    struct pace pace = {0};
    for (struct job *job = next_job(only); job; job = next_job(only)) {
        if (!only) {
            set_float_modes(&job->call->float_modes);
            hbrt_borrow_mask(&job->call->mask);
        }
        if (job->call->machine) {
            hbrt_run_segment(job, &pace);
        } else {
            hbrt_run_task(job);
        }
    }
}

void hbrt_await_call(struct call *call) {
    serve(call);
    hbrt_close_call(call);
    if (call->stretch) hbrt_close_turns(call);
}

void hbrt_serve_all_calls(void) { serve(NULL); }
