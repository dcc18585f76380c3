/* Waiting for the turn. A waiter may be deep in a helper, so it cannot park. Its thread runs jobs
 * that precede it instead, nested on the C stack.
 *
 * This cannot deadlock, because three things stay true of each thread:
 *
 * 1. What it runs precedes every waiter under that on its stack. A job is checked before it is
 *    stolen. What the job promotes lies right after it, and a join that it completes does not hold
 *    the waiter, so what follows the join comes earlier too. The deque's floor keeps the jobs that
 *    were there before, which follow the waiter, from being taken back.
 * 2. The jobs in its deque, or put aside, follow what it runs, and the newest is the earliest. It
 *    runs all of those above the floor before it steals, sleeps or goes back to a waiter.
 * 3. It has a strand for them: a promotion first makes sure of a spare.
 *
 * Take the earliest stretch that has not ended. It has the turn, or gets it from a thread that is
 * applying logs. If it has begun, then by 1 nothing runs above it, and it is woken. If it is a job,
 * then by 2 its deque's owner runs nothing else and takes it next, and by 3 it can. If it follows a
 * join, the last to arrive begins it. No step relies on a steal, so a waiter may decline any. A
 * call with a list of its own is one step of the stretch that made it, and the same holds inside.
 */
#include "strands/wait.h"

#include "effects/turns.h"
#include "observation/profile.h"
#include "scheduler/scheduler.h"
#include "strands/join.h"
#include "strands/spares.h"

#include <errno.h>
#include <sched.h>

enum {
    MOST_NESTED_WAITS = 48,
    MOST_STACK_UNDER_A_JOB = 64 * KIB,
    MOST_JOBS_PUT_ASIDE = 8,
    SPIN_NANOSECONDS = 200 * 1000, /* as for an idle thread, it outlasts a beat */
};

static _Thread_local unsigned nested_waits HBRT_FAST_TLS;

static bool can_help(void) {
    return nested_waits < MOST_NESTED_WAITS && hbrt_stack_in_use() < MOST_STACK_UNDER_A_JOB &&
           hbrt_ensure_spare(hbrt_this_spares);
}

/* Thieves see only the oldest job of a deque, so the waiter's own would hide the earlier ones that
 * are about to be made from any other waiter. A long deque is left alone, to keep this cheap. */
static size_t put_jobs_aside(const struct call *call, struct job *jobs[MOST_JOBS_PUT_ASIDE]) {
    const size_t queued = hbrt_jobs_queued();
    size_t taken = 0;
    for (; queued <= MOST_JOBS_PUT_ASIDE && taken < queued; taken++) {
        jobs[taken] = hbrt_take_back(call);
        if (!jobs[taken]) break;
    }
    return taken;
}

/* Runs the job, and all that it leaves in this thread's deque. */
static void help(const struct stretch *waiter, struct job *job, struct pace *pace) {
    const struct branch *branch = hbrt_this_branch;
    struct float_modes modes;
    get_float_modes(&modes);
    struct job *aside[MOST_JOBS_PUT_ASIDE];
    size_t jobs_aside = put_jobs_aside(waiter->turns->call, aside);
    const int64_t floor = hbrt_raise_floor();
    nested_waits++;
    for (; job; job = hbrt_take_back(NULL)) {
        set_float_modes(&job->call->float_modes);
        hbrt_run_segment(job, pace);
    }
    nested_waits--;
    hbrt_restore_floor(floor);
    while (jobs_aside > 0) hbrt_submit(aside[--jobs_aside]);
    set_float_modes(&modes);
    hbrt_this_branch = branch;
}

/* Null once the waiter has the turn, or is abandoned. */
static struct job *await_job(struct stretch *waiter, bool helps) {
    const struct host_state host = hbrt_save_host_state();
    atomic_fetch_add_explicit(&waiter->turns->helpers, helps, memory_order_relaxed); /* a hint */
    struct job *job = NULL;
    for (uint64_t start = hbrt_now();
         !hbrt_has_turn(waiter) && !hbrt_is_stretch_abandoned(waiter);) {
        job = helps ? hbrt_steal_job(hbrt_job_precedes, waiter) : NULL;
        if (job) break;
        if (hbrt_now() - start < SPIN_NANOSECONDS) {
            sched_yield();
        } else {
            hbrt_sleep_in_line(waiter, helps);
            start = hbrt_now();
        }
    }
    atomic_fetch_sub_explicit(&waiter->turns->helpers, helps, memory_order_relaxed);
    hbrt_restore_host_state(host);
    return job;
}

static void help_until_turn(struct stretch *waiter) {
    const bool helps = can_help();
    struct pace pace = {0};
    for (struct job *job = await_job(waiter, helps); job; job = await_job(waiter, helps)) {
        help(waiter, job, &pace);
    }
}

static void wait_unless_abandoned(void) {
    struct stretch *waiter = hbrt_this_place.stretch;
    if (!hbrt_has_turn(waiter)) {
        const int error = errno;
        const struct stopwatch watch = hbrt_suspend_stopwatch();
        const struct place place = hbrt_leave_place();
        hbrt_judge_run(&waiter->turns->patience, place.ahead_since, true);
        help_until_turn(waiter);
        waiter->waited_until = hbrt_now();
        hbrt_enter_place(place);
        hbrt_this_place.ahead_since = 0; /* it has been judged */
        if (watch.running) hbrt_start_stopwatch(watch.span);
        errno = error;
    }
    hbrt_notice_turn();
}

void hbrt_wait_for_turn(void) {
    wait_unless_abandoned();
    hbrt_leave_if_abandoned();
}

static void catch_up_unless_abandoned(void) {
    if (is_ahead()) wait_unless_abandoned();
    if (is_ahead()) return;
    hbrt_close_totals();
    /* With more workers it would have waited for all of that, whether or not it did just now. */
    if (hbrt_here.hbrt_flags & HBRT_SPAN_LAGS)
        hbrt_raise_span(hbrt_this_place.stretch->legacy.span);
    hbrt_here.hbrt_flags = 0;
}

void hbrt_catch_up(void) {
    catch_up_unless_abandoned();
    hbrt_leave_if_abandoned();
}

/* Only the holder of a call's turn gets as far as the stretch that made the call, so it can stand
 * in for that stretch's thread. */
void hbrt_await_every_turn(void) {
    hbrt_await_turn();
    const struct place own = hbrt_leave_place();
    for (struct stretch *outer = own.enclosing; outer && !hbrt_is_stretch_abandoned(outer);
         outer = outer->turns->enclosing) {
        hbrt_enter_place((struct place){.stretch = outer, .enclosing = outer->turns->enclosing});
        catch_up_unless_abandoned();
        hbrt_leave_place();
    }
    hbrt_enter_place(own);
    hbrt_leave_if_abandoned();
}
