/* A thread starts when a job finds nobody idle, and any number may be starting at once. The lock
 * here is taken once per shared call, never per thread, promotion or steal. */
#include "scheduler/pool.h"

#include "platform/quota.h"
#include "platform/settings.h"
#include "platform/signals.h"
#include "scheduler/idle.h"

#include <sched.h>

/* The atomics are sequentially consistent, except where it says otherwise. */
static struct {
    /* Read at most beats, or in each search. */
    _Alignas(APART) atomic_size_t limit; /* on `started`; rises only under the lock */
    atomic_size_t started;
    atomic_size_t starters;          /* threads in hbrt_grow_pool */
    atomic_size_t arriving;          /* started, but yet to search */
    atomic_size_t spare_processors;  /* beside the caller's; relaxed, since it is a hint */
    atomic_bool stopping;            /* part of the handshake of sleep */
    _Atomic(pool_routine *) routine; /* relaxed: starting a thread publishes it */

    /* Written by each shared call. */
    _Alignas(APART) pthread_mutex_t lock;
    atomic_size_t shared_calls; /* rises only under the lock */
    uint64_t last_call_number;
    bool closed;
    size_t surveyed_for;      /* the number of threads wanted at the last survey; 0 if one is due */
    struct affinity affinity; /* changes only while there is no thread and no starter */
} pool = {.lock = PTHREAD_MUTEX_INITIALIZER};

static _Thread_local enum { NOT_IN_POOL, SERVING, ENDING } own_role;

bool hbrt_is_pool_thread(void) { return own_role != NOT_IN_POOL; }

void hbrt_lock_pool(void) {
    pthread_mutex_lock(&pool.lock);
    hbrt_lock_roster();
}

void hbrt_unlock_pool(void) {
    hbrt_unlock_roster();
    pthread_mutex_unlock(&pool.lock);
}

bool hbrt_pool_is_stopping(void) { return atomic_load(&pool.stopping); }

size_t hbrt_unstarted_threads(void) {
    /* Relaxed: only a hint. */
    const size_t limit = atomic_load_explicit(&pool.limit, memory_order_relaxed);
    return limit - smaller(limit, atomic_load_explicit(&pool.started, memory_order_relaxed));
}

size_t hbrt_arriving_threads(void) { return atomic_load(&pool.arriving); }

size_t hbrt_spare_processors(void) {
    return atomic_load_explicit(&pool.spare_processors, memory_order_relaxed);
}

/* ---- Starting ---- */

void hbrt_set_pool_routine(pool_routine *routine) {
    atomic_store_explicit(&pool.routine, routine, memory_order_relaxed);
}

static void *pool_thread_main(void *worker) {
    own_role = SERVING;
    hbrt_unpin(pthread_self(), &pool.affinity);
    atomic_fetch_sub(&pool.arriving, 1);
    atomic_load_explicit(&pool.routine, memory_order_relaxed)(worker);
    own_role = ENDING;
    /* Given a thread that has ended, glibc would unpin its starter instead. */
    while (atomic_load(&pool.starters) > 0) sched_yield();
    return NULL;
}

static bool start_pool_thread(size_t lead) {
    struct worker *worker = hbrt_occupy_worker(true);
    if (!worker) return false;
    atomic_store_explicit(&worker->lead, lead, memory_order_relaxed);
    atomic_fetch_add(&pool.arriving, 1);
    if (hbrt_start_thread(&worker->id, hbrt_main_stack_size(), pool_thread_main, worker)) {
        /* It does this too, but would first have to wait for this thread's processor. */
        hbrt_unpin(worker->id, &pool.affinity);
        return true;
    }
    atomic_fetch_sub(&pool.arriving, 1);
    atomic_store(&worker->in_pool, false);
    hbrt_vacate_worker(worker);
    return false;
}

/* A starter counts itself and then reads the limit. Whoever stops the pool lowers the limit and
 * then reads the count. All four are sequentially consistent, so one of them sees the other. */
void hbrt_grow_pool(size_t lead) {
    if (hbrt_unstarted_threads() == 0) return;
    const struct host_state host = hbrt_save_host_state();
    atomic_fetch_add(&pool.starters, 1);
    const size_t limit = atomic_load(&pool.limit);
    size_t started = atomic_load(&pool.started);
    while (started < limit && !atomic_compare_exchange_weak(&pool.started, &started, started + 1)) {
    }
    if (started < limit && (started >= hbrt_affordable_threads() || !start_pool_thread(lead))) {
        atomic_store(&pool.limit, 0); /* no further attempt until the next shared call */
        atomic_fetch_sub(&pool.started, 1);
    }
    hbrt_note_handing_over(&pool.starters);
    atomic_fetch_sub(&pool.starters, 1);
    hbrt_restore_host_state(host);
}

/* ---- Stopping ---- */

/* Acquire: pairs with hbrt_leave_pool, so that a call has really let go of the workers. */
static bool is_in_use(void) {
    return atomic_load_explicit(&pool.shared_calls, memory_order_acquire) > 0;
}

/* Needs the lock, and no shared call. */
static void join_pool_threads(void) {
    atomic_store(&pool.limit, 0);
    while (atomic_load(&pool.starters) > 0) sched_yield();
    hbrt_note_taking_over(&pool.starters);
    atomic_store(&pool.stopping, true);
    while (hbrt_wake_sleeper(NO_LEAD)) continue;
    for (size_t i = 0; i < hbrt_roster_size(); i++) {
        struct worker *worker = worker_at(i);
        if (atomic_load(&worker->in_pool)) pthread_join(worker->id, NULL);
        atomic_store(&worker->in_pool, false);
    }
    atomic_store(&pool.stopping, false);
    atomic_store(&pool.started, 0);
    pool.surveyed_for = 0;
}

bool hbrt_stop_pool(bool for_good) {
    /* Asked before locking too: exit() may come from a thread that was interrupted in here. */
    if (is_in_use()) return false;
    const struct host_state host = hbrt_save_host_state();
    pthread_mutex_lock(&pool.lock);
    const bool idle = !is_in_use();
    if (idle) join_pool_threads();
    if (for_good) pool.closed = true;
    pthread_mutex_unlock(&pool.lock);
    hbrt_restore_host_state(host);
    return idle;
}

void hbrt_free_workers(void) {
    pthread_mutex_lock(&pool.lock);
    hbrt_empty_roster();
    pthread_mutex_unlock(&pool.lock);
}

/* ---- Calls ---- */

/* Finds where the threads may run. Needs the lock. */
static __attribute__((noinline)) void survey(size_t wanted) {
    struct affinity affinity;
    const unsigned cpus = hbrt_usable_cpus(&affinity);
    if (!hbrt_same_affinity(&affinity, &pool.affinity)) {
        /* With calls in progress, only a pool that has never had a limit is surveyed. */
        if (!is_in_use()) join_pool_threads();
        pool.affinity = affinity;
    }
    atomic_store_explicit(&pool.spare_processors, cpus - 1, memory_order_relaxed);
    pool.surveyed_for = wanted;
}

/* Needs the lock. */
static void fit_pool(size_t wanted) {
    if (atomic_load(&pool.started) > wanted && !is_in_use()) join_pool_threads();
    if (wanted > 0 && wanted != pool.surveyed_for && (!pool.surveyed_for || !is_in_use())) {
        survey(wanted);
    }
    if (atomic_load(&pool.limit) != wanted) atomic_store(&pool.limit, wanted);
}

uint64_t hbrt_enter_pool(void) {
    /* A call from a destructor runs alone: whoever is joining this thread holds the lock. */
    if (own_role == ENDING) return 0;
    const struct host_state host = hbrt_save_host_state();
    const size_t wanted = hbrt_worker_count() - 1;
    uint64_t number = 0;
    pthread_mutex_lock(&pool.lock);
    if (!hbrt_this_worker) hbrt_this_worker = hbrt_occupy_worker(false);
    if (hbrt_this_worker) {
        if (!pool.closed) fit_pool(wanted);
        number = ++pool.last_call_number;
        atomic_fetch_add_explicit(&pool.shared_calls, 1, memory_order_relaxed); /* under the lock */
    }
    pthread_mutex_unlock(&pool.lock);
    hbrt_restore_host_state(host);
    return number;
}

void hbrt_leave_pool(void) {
    atomic_fetch_sub_explicit(&pool.shared_calls, 1, memory_order_release); /* see is_in_use */
}

/* In the child of a fork. */
void hbrt_forget_pool(void) {
    hbrt_forget_other_workers();
    atomic_store(&pool.shared_calls, 0);
    atomic_store(&pool.limit, 0);
    atomic_store(&pool.started, 0);
    atomic_store(&pool.starters, 0);
    atomic_store(&pool.arriving, 0);
    pool.surveyed_for = 0;
}
