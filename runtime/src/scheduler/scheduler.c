/* The scheduler.
 *
 * A call starts as plain serial code on the caller's thread, on a *strand* that holds its frames.
 * Only when a heartbeat (beat.c) promotes one of those frames (cursor.c, join.c) does the call
 * become *shared*, and the scheduler come in.
 *
 * Each thread that shares work has one Chase-Lev deque of jobs. It runs its own newest job first,
 * and otherwise steals the oldest job of another, which is the largest. A job never waits: at a
 * join the first to arrive parks its strand and comes back here, and the last carries on with it.
 * So nothing nests on the C stack, however deep the recursion is. (Waiting for the turn is the
 * exception, and wait.c bounds it.)
 *
 * The one wait is the caller's, since a call must return on the thread that made it. Meanwhile the
 * caller works too, but only for that call. Waits therefore nest only as deep as the user's own
 * callbacks do, and a call is never held up by a stranger's job. Every thread empties its own deque
 * of the jobs that it may run before it sleeps, so no job depends on being stolen. It does so
 * before it steals, too, which wait.c relies on.
 *
 * A thread that finds nothing looks at a few others, picked at random, for a short while. Then it
 * sleeps, without a timeout. Only so many of the pool's threads search at once, and the rest go to
 * sleep sooner. A new job wakes or starts a thread only if there are too few searchers for it, so
 * the last searcher to stop looks at every deque: it stays up if it sees a job, or if it has one
 * already, it wakes others.
 *
 * A thread announces its sleep first and looks once more; whoever submits a job or ends a call does
 * so first and then looks for searchers and sleepers. All these accesses are sequentially
 * consistent, so at least one side sees the other. tests/runtime/models/ checks the deque, the join
 * and this handshake. */
#include "scheduler/scheduler.h"

#include "observation/observer.h"
#include "observation/trace.h"
#include "platform/loader.h"
#include "platform/settings.h"
#include "scheduler/idle.h"
#include "scheduler/pool.h"

#include <sched.h>

enum {
    /* Long enough to outlast the wait for a victim's next beat, which is cheaper than being woken.
     */
    SEARCH_NANOSECONDS = 200 * 1000,
    VICTIMS_PER_ROUND = 8,
    PROCESSORS_PER_SEARCHER = 4,
    FEWEST_SEARCHERS = 2,
};

/* ---- Calling for help ---- */

static size_t most_searchers(void) {
    return larger((hbrt_spare_processors() + 1) / PROCESSORS_PER_SEARCHER, FEWEST_SEARCHERS);
}

/* Whether it may run code that hbgen has not seen. Only a heartbeat's traits tell. */
static bool may_block(const hbrt_machine *machine) {
    const unsigned traits = machine ? machine->hbrt_traits : 0;
    return !(traits & HBRT_HEARTBEAT) || traits & HBRT_LONG_STEPS;
}

/* Threads beyond the processors only take turns, and one that is preempted holds up a join. They
 * can help only where a step may block, and a counted beat is for testing with all of them. */
static bool would_crowd(const hbrt_machine *machine) {
    if (may_block(machine) || SETTING(beat) < 0) return false;
    /* A wrong guess costs only speed, since no job depends on being stolen. */
    const size_t resting = hbrt_sleepers() + hbrt_unstarted_threads();
    return hbrt_worker_count() - 1 >= resting + larger(hbrt_spare_processors(), 1);
}

/* Adds a searcher if there are fewer than `jobs`, and sends it to the worker numbered `lead`. */
static void recruit(size_t jobs, size_t lead) {
    const size_t wanted = smaller(jobs, most_searchers());
    const size_t searchers = hbrt_searchers();
    if (searchers >= wanted || hbrt_wake_sleeper(lead)) return;
    if (searchers + hbrt_arriving_threads() < wanted) hbrt_grow_pool(lead);
}

/* The number of the first worker from `start` on that has a job on offer, or NO_LEAD. */
static size_t find_offer(size_t start, const struct call *only) {
    for (size_t i = start; i < hbrt_roster_size(); i++) {
        if (hbrt_deque_offers(&worker_at(i)->deque, only)) return i;
    }
    return NO_LEAD;
}

/* For the last searcher, which has found a job. Those who made the others counted on it. */
static void hand_on_search(const hbrt_machine *machine) {
    size_t next = 0;
    for (size_t jobs = 1; jobs <= most_searchers(); jobs++) {
        if (hbrt_sleepers() + hbrt_unstarted_threads() == 0 || would_crowd(machine)) return;
        const size_t lead = find_offer(next, NULL);
        if (lead == NO_LEAD) return;
        recruit(jobs, lead);
        next = lead + 1;
    }
}

/* ---- Sleeping ---- */

bool hbrt_is_released(const struct call *only) {
    return only ? atomic_load(&only->finished) : hbrt_pool_is_stopping();
}

bool hbrt_job_on_offer(job_test *test, const void *context) {
    for (size_t i = 0; i < hbrt_roster_size(); i++) {
        const struct worker *other = worker_at(i);
        if (other == hbrt_this_worker) continue;
        if (hbrt_deque_offers_any(&other->deque, test, context)) return true;
    }
    return false;
}

static void await_ring(struct worker *self) {
    const uint64_t start = hbrt_now();
    hbrt_await_ring(&self->alarm.bell);
    hbrt_trace_slice("sleep", "idle", start);
}

void hbrt_sleep_unless(bool needed, const void *reason) {
    struct worker *self = hbrt_this_worker;
    if (!needed || !withdraw(&self->alarm, reason)) await_ring(self);
}

static bool finds_lead(struct worker *self, const struct call *only) {
    const size_t lead = find_offer(0, only);
    if (lead != NO_LEAD) atomic_store_explicit(&self->lead, lead, memory_order_relaxed);
    return lead != NO_LEAD;
}

static void sleep_as_caller(struct worker *self, const struct call *call) {
    atomic_store(&self->alarm.sleeps_on, call);
    hbrt_sleep_unless(hbrt_is_released(call) || finds_lead(self, call), call);
}

static void sleep_in_pool(struct worker *self) {
    hbrt_lie_down(self);
    const bool needed = hbrt_is_released(NULL) || (hbrt_searchers() == 0 && finds_lead(self, NULL));
    if (!needed || !hbrt_rise(self)) await_ring(self);
}

/* ---- Finding work ---- */

/* The jobs that pass the test if there is one, or else those of the call if there is one. */
struct wanted {
    job_test *test;
    const void *context;
    const struct call *call;
};

static struct job *steal_from(struct deque *deque, struct wanted wanted) {
    return wanted.test ? hbrt_deque_steal_if(deque, wanted.test, wanted.context)
                       : hbrt_deque_steal(deque, wanted.call);
}

/* Its lead if it has one, and otherwise any. */
static size_t first_victim(struct worker *self, size_t workers) {
    const size_t lead = atomic_load_explicit(&self->lead, memory_order_relaxed);
    atomic_store_explicit(&self->lead, NO_LEAD, memory_order_relaxed);
    self->random = (self->random * 1664525U) + 1013904223U;
    return lead < workers ? lead : (size_t)(((uint64_t)self->random * workers) >> 32);
}

/* One round, of at most so many victims. One that had a job is the lead for the next. */
static struct job *steal(struct worker *self, struct wanted wanted, size_t victims) {
    const size_t workers = hbrt_roster_size();
    size_t number = first_victim(self, workers);
    for (size_t left = smaller(victims, workers - 1); left > 0; left--) {
        if (number == self->number) number = (number + 1) % workers;
        struct job *job = steal_from(&worker_at(number)->deque, wanted);
        if (job) {
            atomic_store_explicit(&self->lead, number, memory_order_relaxed);
            count(STEALS, 1);
            hbrt_trace_instant("steal");
            return job;
        }
        count(FAILED_STEALS, 1);
        number = (number + 1) % workers;
    }
    return NULL;
}

struct job *hbrt_steal_job(job_test *test, const void *context) {
    return steal(hbrt_this_worker, (struct wanted){.test = test, .context = context}, SIZE_MAX);
}

static struct job *search(struct worker *self, const struct call *only) {
    uint64_t start = hbrt_now();
    while (!hbrt_is_released(only)) {
        struct job *job = steal(self, (struct wanted){.call = only}, VICTIMS_PER_ROUND);
        if (job) return job;
        const bool is_one_too_many = !only && hbrt_searchers() > most_searchers();
        if (!is_one_too_many && hbrt_now() - start < SEARCH_NANOSECONDS) {
            sched_yield(); /* not a spin: there may be more workers than processors */
            continue;
        }
        if (only) {
            sleep_as_caller(self, only);
        } else {
            sleep_in_pool(self);
        }
        start = hbrt_now();
    }
    return NULL;
}

struct job *hbrt_next_job(const struct call *only) {
    struct worker *self = hbrt_this_worker;
    struct job *job = hbrt_deque_pop(&self->deque, only);
    if (job) return job;
    if (only) return search(self, only);
    hbrt_return_mask();
    hbrt_begin_search();
    job = search(self, NULL);
    if (hbrt_end_search() == 0 && job) hand_on_search(job->call->machine);
    return job;
}

/* ---- Calls and jobs ---- */

/* Only unknown code can spawn a program or write, and held effects. A hand-written task may go on
 * after it has ended the call, so the caller must not wait for that. */
static enum loan_terms terms_for(const struct call *call) {
    if (!call->machine) return LENT;
    return may_block(call->machine) || call->branch.takes_turns ? RECALLED : NOT_LENT;
}

bool hbrt_share_call(struct call *call, const hbrt_machine *machine, bool takes_turns) {
    call->number = hbrt_enter_pool();
    if (!call->number) return false;
    call->machine = machine;
    call->caller = &hbrt_this_worker->alarm;
    call->keeps_jobs = hbrt_holds_loader_lock();
    get_float_modes(&call->float_modes);
    open_branch(&call->branch, takes_turns);
    hbrt_lend_mask(&call->mask, terms_for(call));
    return true;
}

void hbrt_close_call(struct call *call) {
    hbrt_note_taking_over(call);
    hbrt_recall_mask(&call->mask);
    hbrt_this_branch = call->branch.parent;
    hbrt_leave_pool();
}

void hbrt_end_call(struct call *call) {
    struct alarm *caller = call->caller;
    hbrt_this_branch = NULL;
    hbrt_note_handing_over(call);
    atomic_store(&call->finished, true); /* also publishes the result and the root strand */
    wake(caller, call);
}

bool hbrt_can_submit(void) { return hbrt_deque_reserve(&hbrt_this_worker->deque); }

void hbrt_submit(struct job *job) {
    struct worker *self = hbrt_this_worker;
    const struct call *call = job->call;
    if (call->keeps_jobs) {
        hbrt_deque_keep(&self->deque, job, call);
        return;
    }
    /* Once the job is pushed, it and even its call may be over at any moment. */
    struct alarm *caller = call->caller;
    const bool is_crowded = would_crowd(call->machine);
    hbrt_deque_push(&self->deque, job, call);
    if (!wake(caller, call) && !is_crowded) recruit(hbrt_jobs_queued(), self->number);
}

struct job *hbrt_take_back(const struct call *call) {
    return hbrt_deque_pop(&hbrt_this_worker->deque, call);
}

int64_t hbrt_raise_floor(void) { return hbrt_deque_raise_floor(&hbrt_this_worker->deque); }
void hbrt_restore_floor(int64_t floor) { hbrt_this_worker->deque.floor = floor; }

size_t hbrt_jobs_queued(void) {
    return hbrt_this_worker ? hbrt_deque_length(&hbrt_this_worker->deque) : 0;
}

size_t hbrt_idle_workers(const hbrt_machine *machine) {
    const size_t searchers = hbrt_searchers();
    return would_crowd(machine) ? searchers
                                : searchers + hbrt_sleepers() + hbrt_unstarted_threads();
}

void hbrt_forget_idle_workers(void) { hbrt_forget_idle(); }
