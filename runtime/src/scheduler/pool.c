/* Threads start one at a time, when a job finds nobody idle. The lock here is taken once per shared
 * call and once per thread, never per promotion or steal. */
#include "scheduler/pool.h"

#include "platform/quota.h"
#include "platform/settings.h"

#include <stdlib.h>

static struct {
    pthread_mutex_t lock;
    _Atomic(struct worker *) workers;
    atomic_size_t shared_calls; /* rises only under the lock */
    atomic_size_t unstarted;    /* written under the lock; relaxed, since outside it is a hint */
    atomic_bool stopping;       /* sequentially consistent, as part of the handshake of sleep */
    atomic_size_t spare_processors;  /* beside the caller's; relaxed, since it is a hint */
    _Atomic(pool_routine *) routine; /* relaxed: starting a thread publishes it */
    size_t started;
    uint64_t last_call_number;
    bool closed;
} pool = {.lock = PTHREAD_MUTEX_INITIALIZER};

const char hbrt_any_call = 0;

_Thread_local struct worker *hbrt_this_worker HBRT_FAST_TLS;
static _Thread_local enum { NOT_IN_POOL, SERVING, ENDING } own_role;

bool hbrt_is_pool_thread(void) { return own_role != NOT_IN_POOL; }

void hbrt_lock_pool(void) { pthread_mutex_lock(&pool.lock); }
void hbrt_unlock_pool(void) { pthread_mutex_unlock(&pool.lock); }

bool hbrt_pool_is_stopping(void) { return atomic_load(&pool.stopping); }

size_t hbrt_unstarted_threads(void) {
    return atomic_load_explicit(&pool.unstarted, memory_order_relaxed);
}

size_t hbrt_spare_processors(void) {
    return atomic_load_explicit(&pool.spare_processors, memory_order_relaxed);
}

static void set_unstarted(size_t threads) {
    atomic_store_explicit(&pool.unstarted, threads, memory_order_relaxed);
}

/* ---- Workers ---- */

/* Sequentially consistent: whoever misses a new worker here is seen by it in the handshake. */
struct worker *hbrt_first_worker(void) { return atomic_load(&pool.workers); }

void hbrt_vacate_worker(struct worker *worker) {
    hbrt_note_handing_over(worker);
    /* Release: the next holder takes over the owner's end of the deque. */
    atomic_store_explicit(&worker->vacant, true, memory_order_release);
}

static bool is_vacant(struct worker *worker) {
    /* Acquire: pairs with the release above. A pool thread's worker is held until it is joined. */
    if (worker->in_pool || !atomic_load_explicit(&worker->vacant, memory_order_acquire)) {
        return false;
    }
    hbrt_note_taking_over(worker);
    return true;
}

/* Needs the lock. */
static struct worker *occupy_worker(void) {
    for (struct worker *worker = hbrt_first_worker(); worker; worker = worker->next) {
        if (!is_vacant(worker)) continue;
        atomic_store_explicit(&worker->vacant, false, memory_order_relaxed); /* under the lock */
        return worker;
    }
    struct worker *worker = calloc(1, sizeof *worker);
    if (!worker || sem_init(&worker->alarm.bell, 0, 0) != 0) {
        free(worker);
        return NULL;
    }
    worker->last_victim = worker;
    worker->next = hbrt_first_worker();
    atomic_store(&pool.workers, worker);
    return worker;
}

void hbrt_free_workers(void) {
    hbrt_lock_pool();
    struct worker *worker = hbrt_first_worker();
    while (worker && is_vacant(worker)) worker = worker->next;
    worker = worker ? NULL : atomic_exchange(&pool.workers, NULL);
    while (worker) {
        struct worker *next = worker->next;
        hbrt_deque_destroy(&worker->deque);
        sem_destroy(&worker->alarm.bell);
        free(worker);
        worker = next;
    }
    hbrt_unlock_pool();
}

/* ---- Threads ---- */

void hbrt_set_pool_routine(pool_routine *routine) {
    atomic_store_explicit(&pool.routine, routine, memory_order_relaxed);
}

static void *pool_thread_main(void *worker) {
    own_role = SERVING;
    atomic_load_explicit(&pool.routine, memory_order_relaxed)(worker);
    own_role = ENDING;
    return NULL;
}

/* Needs the lock. */
static bool start_pool_thread(void) {
    if (pool.started >= hbrt_affordable_threads()) return false;
    struct worker *worker = occupy_worker();
    if (!worker) return false;
    if (!hbrt_start_thread(&worker->id, hbrt_main_stack_size(), pool_thread_main, worker)) {
        hbrt_vacate_worker(worker);
        return false;
    }
    worker->in_pool = true;
    pool.started++;
    return true;
}

void hbrt_grow_pool(void) {
    /* If the lock is busy, the next job will ask again. */
    if (hbrt_unstarted_threads() == 0 || pthread_mutex_trylock(&pool.lock) != 0) return;
    const struct host_state host = hbrt_save_host_state();
    const size_t unstarted = hbrt_unstarted_threads();
    /* After a failure there is no further attempt until the next shared call. */
    if (unstarted > 0) set_unstarted(start_pool_thread() ? unstarted - 1 : 0);
    hbrt_restore_host_state(host);
    hbrt_unlock_pool();
}

/* Acquire: pairs with hbrt_leave_pool, so that a call has really let go of the workers. */
static bool is_in_use(void) {
    return atomic_load_explicit(&pool.shared_calls, memory_order_acquire) > 0;
}

/* Needs the lock, and no shared call. */
static void join_pool_threads(void) {
    set_unstarted(0);
    atomic_store(&pool.stopping, true);
    for (struct worker *worker = hbrt_first_worker(); worker; worker = worker->next) {
        wake(&worker->alarm, &hbrt_any_call);
    }
    for (struct worker *worker = hbrt_first_worker(); worker; worker = worker->next) {
        if (worker->in_pool) pthread_join(worker->id, NULL);
        worker->in_pool = false;
    }
    atomic_store(&pool.stopping, false);
    pool.started = 0;
}

bool hbrt_stop_pool(bool for_good) {
    /* Asked before locking too: exit() may come from a thread that was interrupted in here. */
    if (is_in_use()) return false;
    const struct host_state host = hbrt_save_host_state();
    hbrt_lock_pool();
    const bool idle = !is_in_use();
    if (idle) join_pool_threads();
    if (for_good) pool.closed = true;
    hbrt_unlock_pool();
    hbrt_restore_host_state(host);
    return idle;
}

/* ---- Calls ---- */

uint64_t hbrt_enter_pool(void) {
    /* A call from a destructor runs alone: whoever is joining this thread holds the lock. */
    if (own_role == ENDING) return 0;
    const struct host_state host = hbrt_save_host_state();
    const size_t wanted = hbrt_worker_count() - 1;
    uint64_t number = 0;
    hbrt_lock_pool();
    if (pool.started > wanted && !is_in_use()) join_pool_threads();
    if (pool.started == 0 && wanted > 0) {
        atomic_store_explicit(&pool.spare_processors, hbrt_usable_cpus() - 1, memory_order_relaxed);
    }
    if (!hbrt_this_worker) hbrt_this_worker = occupy_worker();
    if (hbrt_this_worker) {
        number = ++pool.last_call_number;
        atomic_fetch_add_explicit(&pool.shared_calls, 1, memory_order_relaxed); /* under the lock */
        set_unstarted(pool.closed || pool.started > wanted ? 0 : wanted - pool.started);
    }
    hbrt_unlock_pool();
    hbrt_restore_host_state(host);
    return number;
}

void hbrt_leave_pool(void) {
    atomic_fetch_sub_explicit(&pool.shared_calls, 1, memory_order_release); /* see is_in_use */
}

/* In the child of a fork. Its only thread keeps its worker; the jobs of the others are dropped. */
void hbrt_forget_pool(void) {
    for (struct worker *worker = hbrt_first_worker(); worker; worker = worker->next) {
        worker->in_pool = false;
        if (worker == hbrt_this_worker) continue;
        hbrt_deque_clear(&worker->deque);
        atomic_store(&worker->alarm.sleeps_on, NULL);
        sem_init(&worker->alarm.bell, 0, 0);
        hbrt_vacate_worker(worker);
    }
    atomic_store(&pool.shared_calls, 0);
    set_unstarted(0);
    pool.started = 0;
}
