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
 * A thread that finds nothing looks for a short while and then sleeps on a semaphore, without a
 * timeout. It announces that first and looks once more; whoever submits a job or ends a call does
 * so first and then looks for sleepers. All four accesses are sequentially consistent, so at least
 * one side sees the other. tests/runtime/models/ checks the deque, the join and this handshake. */
#include "scheduler/scheduler.h"

#include "observation/observer.h"
#include "observation/trace.h"
#include "platform/settings.h"
#include "scheduler/pool.h"

#include <errno.h>
#include <sched.h>

/* Long enough to outlast the wait for a victim's next beat, which is cheaper than being woken. */
enum { SEARCH_NANOSECONDS = 200 * 1000 };

static _Alignas(CACHE_LINE) struct {
    atomic_size_t idle;     /* pool threads without a job; relaxed, since it is only a hint */
    atomic_size_t sleeping; /* those of them that may need waking */
} pool_threads;

/* ---- Sleeping and waking ---- */

static bool wake_pool_thread(void) {
    if (atomic_load(&pool_threads.sleeping) == 0) return false;
    for (struct worker *worker = hbrt_first_worker(); worker; worker = worker->next) {
        if (wake(&worker->alarm, &hbrt_any_call)) return true;
    }
    return false;
}

bool hbrt_is_released(const struct call *only) {
    return only ? atomic_load(&only->finished) : hbrt_pool_is_stopping();
}

static bool any_job_on_offer(const struct call *only) {
    for (const struct worker *worker = hbrt_first_worker(); worker; worker = worker->next) {
        if (hbrt_deque_offers(&worker->deque, only)) return true;
    }
    return false;
}

bool hbrt_job_on_offer(job_test *test, const void *context) {
    for (const struct worker *other = hbrt_first_worker(); other; other = other->next) {
        if (other == hbrt_this_worker) continue;
        if (hbrt_deque_offers_any(&other->deque, test, context)) return true;
    }
    return false;
}

void hbrt_sleep_unless(bool needed, const void *reason) {
    struct alarm *alarm = &hbrt_this_worker->alarm;
    if (needed && withdraw(alarm, reason)) return;
    const uint64_t start = hbrt_now();
    while (sem_wait(&alarm->bell) != 0 && errno == EINTR) continue;
    hbrt_trace_slice("sleep", "idle", start);
}

static void sleep_until_needed(struct worker *self, const struct call *only) {
    const void *reason = only ? (const void *)only : &hbrt_any_call;
    if (!only) atomic_fetch_add(&pool_threads.sleeping, 1);
    atomic_store(&self->alarm.sleeps_on, reason);
    hbrt_sleep_unless(hbrt_is_released(only) || any_job_on_offer(only), reason);
    if (!only) atomic_fetch_sub(&pool_threads.sleeping, 1);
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

/* One round of all the others. Each thief goes on from its last victim, which spreads them out. */
static struct job *steal(struct worker *self, struct wanted wanted) {
    struct worker *victim = self->last_victim;
    do {
        victim = victim->next ? victim->next : hbrt_first_worker();
        struct job *job = victim == self ? NULL : steal_from(&victim->deque, wanted);
        if (job) {
            self->last_victim = victim;
            count(STEALS, 1);
            hbrt_trace_instant("steal");
            return job;
        }
    } while (victim != self->last_victim);
    return NULL;
}

struct job *hbrt_steal_job(job_test *test, const void *context) {
    return steal(hbrt_this_worker, (struct wanted){.test = test, .context = context});
}

static struct job *search(struct worker *self, const struct call *only) {
    uint64_t start = hbrt_now();
    while (!hbrt_is_released(only)) {
        struct job *job = steal(self, (struct wanted){.call = only});
        if (job) return job;
        if (hbrt_now() - start < SEARCH_NANOSECONDS) {
            sched_yield(); /* not a spin: there may be more workers than processors */
        } else {
            sleep_until_needed(self, only);
            start = hbrt_now();
        }
    }
    return NULL;
}

struct job *hbrt_next_job(const struct call *only) {
    struct worker *self = hbrt_this_worker;
    struct job *job = hbrt_deque_pop(&self->deque, only);
    if (job) return job;
    if (!only) atomic_fetch_add_explicit(&pool_threads.idle, 1, memory_order_relaxed);
    job = search(self, only);
    if (!only) atomic_fetch_sub_explicit(&pool_threads.idle, 1, memory_order_relaxed);
    return job;
}

/* ---- Calls and jobs ---- */

bool hbrt_share_call(struct call *call, const hbrt_machine *machine, bool takes_turns) {
    call->number = hbrt_enter_pool();
    if (!call->number) return false;
    call->machine = machine;
    call->caller = &hbrt_this_worker->alarm;
    get_float_modes(&call->float_modes);
    open_branch(&call->branch, takes_turns);
    /* Any thread may write its output, and a closed pipe must still end the program. */
    if (call->branch.takes_turns) call->write_signals = hbrt_write_signals();
    return true;
}

void hbrt_close_call(struct call *call) {
    hbrt_note_taking_over(call);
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

/* Threads beyond the processors only take turns, and one that is preempted holds up a join. They
 * can help only where a step may block, and a counted beat is for testing with all of them. */
static bool would_crowd(const hbrt_machine *machine) {
    const unsigned traits = machine ? machine->hbrt_traits : 0;
    if (!(traits & HBRT_HEARTBEAT) || traits & HBRT_LONG_STEPS || SETTING(beat) < 0) return false;
    /* Relaxed: a wrong guess costs only speed, since no job depends on being stolen. */
    const size_t resting = atomic_load_explicit(&pool_threads.sleeping, memory_order_relaxed) +
                           hbrt_unstarted_threads();
    return hbrt_worker_count() - 1 >= resting + larger(hbrt_spare_processors(), 1);
}

void hbrt_submit(struct job *job) {
    /* Once the job is pushed, it and even its call may be over at any moment. */
    const struct call *call = job->call;
    struct alarm *caller = call->caller;
    const bool is_crowded = would_crowd(call->machine);
    hbrt_deque_push(&hbrt_this_worker->deque, job, call);
    if (wake(caller, call) || is_crowded || wake_pool_thread()) return;
    if (atomic_load_explicit(&pool_threads.idle, memory_order_relaxed) < hbrt_jobs_queued()) {
        hbrt_grow_pool();
    }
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
    const size_t idle = atomic_load_explicit(&pool_threads.idle, memory_order_relaxed);
    if (!would_crowd(machine)) return idle + hbrt_unstarted_threads();
    return idle - smaller(idle, atomic_load_explicit(&pool_threads.sleeping, memory_order_relaxed));
}

void hbrt_forget_idle_workers(void) {
    atomic_store(&pool_threads.idle, 0);
    atomic_store(&pool_threads.sleeping, 0);
}
