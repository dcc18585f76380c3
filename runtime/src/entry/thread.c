#include "entry/thread.h"

#include "memory/memory.h"
#include "scheduler/pool.h"
#include "strands/roots.h"
#include "strands/serve.h"
#include "strands/spares.h"

#include <stdlib.h>

/* The addresses of one thread's pointers, through which another thread can dismiss it. */
struct pointers {
    struct thread **thread;
    struct account **account;
    struct observer **observer;
    struct worker **worker;
    struct spares **spares;
    struct roots **roots;
};

/* On the heap, since a library opened with dlopen gets little fast thread-local storage. */
struct thread {
    struct roots roots;
    struct spares spares;
    struct observer observer;
    struct account account;
    struct pointers pointers;
    bool watched; /* its end will be noticed, so until then `pointers` are valid */
    struct thread *next, **link;
};

static _Thread_local struct thread *this_thread HBRT_FAST_TLS;
static _Thread_local bool is_keeper HBRT_FAST_TLS;

static struct {
    pthread_mutex_t lock;
    struct thread *threads;
    unsigned last_number;
    uint64_t counter_offsets[COUNTERS]; /* ended threads' counts, less all counts at a reset */
    pthread_key_t exit_key;
    enum { KEY_ABSENT, KEY_MADE, KEY_RETIRED } key_state;
    bool has_keeper;
} registry = {.lock = PTHREAD_MUTEX_INITIALIZER};

void hbrt_lock_threads(void) { pthread_mutex_lock(&registry.lock); }
void hbrt_unlock_threads(void) { pthread_mutex_unlock(&registry.lock); }

static void add_counters(uint64_t sums[COUNTERS], const struct thread *thread) {
    for (int i = 0; i < COUNTERS; i++) {
        /* Relaxed: only a figure. */
        sums[i] += atomic_load_explicit(&thread->observer.counters[i], memory_order_relaxed);
    }
}

/* Needs the lock. */
static void dismiss(struct thread *thread) {
    struct worker *worker = *thread->pointers.worker;
    *thread->pointers.thread = NULL;
    *thread->pointers.account = NULL;
    *thread->pointers.observer = NULL;
    *thread->pointers.worker = NULL;
    *thread->pointers.spares = NULL;
    *thread->pointers.roots = NULL;
    *thread->link = thread->next;
    if (thread->next) thread->next->link = thread->link;
    add_counters(registry.counter_offsets, thread);
    hbrt_free_spares(&thread->spares);
    hbrt_free_roots(&thread->roots);
    hbrt_settle_account(&thread->account);
    if (worker) hbrt_vacate_worker(worker);
    free(thread);
}

void hbrt_dismiss_thread(void) {
    hbrt_lock_threads();
    if (this_thread) dismiss(this_thread);
    hbrt_unlock_threads();
}

void hbrt_dismiss_all_threads(void) {
    hbrt_lock_threads();
    for (struct thread *thread = registry.threads; thread;) {
        struct thread *next = thread->next;
        if (thread->watched) dismiss(thread);
        thread = next;
    }
    hbrt_unlock_threads();
}

/* Whether some thread of the program lives whose end will be noticed. */
static bool is_host_alive(void) {
    hbrt_lock_threads();
    const struct thread *thread = registry.threads;
    while (thread && (thread->observer.in_pool || !thread->watched)) thread = thread->next;
    const bool alive = thread || registry.has_keeper;
    hbrt_unlock_threads();
    return alive;
}

/* Sleeping workers would keep the process alive after its own last thread has ended. */
static void on_thread_exit(void *unused) {
    (void)unused;
    hbrt_lock_threads();
    if (is_keeper) registry.has_keeper = false;
    if (this_thread) dismiss(this_thread);
    hbrt_unlock_threads();
    if (!hbrt_is_pool_thread() && !is_host_alive()) hbrt_stop_pool(false);
}

/* Needs the lock. */
static bool watch_for_exit(void) {
    if (registry.key_state == KEY_ABSENT &&
        pthread_key_create(&registry.exit_key, on_thread_exit) == 0) {
        registry.key_state = KEY_MADE;
    }
    return registry.key_state == KEY_MADE && pthread_setspecific(registry.exit_key, &registry) == 0;
}

void hbrt_become_keeper(void) {
    hbrt_lock_threads();
    is_keeper = registry.has_keeper = watch_for_exit();
    hbrt_unlock_threads();
}

void hbrt_stop_watching_threads(void) {
    hbrt_lock_threads();
    if (registry.key_state == KEY_MADE) pthread_key_delete(registry.exit_key);
    registry.key_state = KEY_RETIRED;
    hbrt_unlock_threads();
}

static void enrol(struct thread *thread) {
    hbrt_lock_threads();
    thread->watched = watch_for_exit();
    thread->observer.in_pool = hbrt_is_pool_thread();
    thread->account.reclaim = hbrt_reclaim_abandoned;
    thread->observer.number = ++registry.last_number;
    thread->next = registry.threads;
    thread->link = &registry.threads;
    if (thread->next) thread->next->link = &thread->next;
    registry.threads = thread;
    thread->pointers = (struct pointers){
        .thread = &this_thread,
        .account = &hbrt_this_account,
        .observer = &hbrt_this_observer,
        .worker = &hbrt_this_worker,
        .spares = &hbrt_this_spares,
        .roots = &hbrt_this_roots,
    };
    this_thread = thread;
    hbrt_this_account = &thread->account;
    hbrt_this_observer = &thread->observer;
    hbrt_this_spares = &thread->spares;
    hbrt_this_roots = &thread->roots;
    hbrt_unlock_threads();
}

static void serve_in_pool(struct worker *worker) {
    if (!hbrt_enrol_thread()) {
        hbrt_vacate_worker(worker);
        return;
    }
    hbrt_this_worker = worker;
    hbrt_serve_all_calls();
    hbrt_dismiss_thread();
}

bool hbrt_enrol_thread(void) {
    if (this_thread) return true;
    hbrt_set_pool_routine(serve_in_pool);
    struct thread *thread = calloc(1, sizeof *thread);
    if (thread) enrol(thread);
    return thread != NULL;
}

/* Their records stay listed, but are never freed: the fork may have caught them half changed. */
void hbrt_forget_other_threads(void) {
    for (struct thread *thread = registry.threads; thread; thread = thread->next) {
        if (thread != this_thread) thread->watched = false;
    }
}

void hbrt_sum_counters(uint64_t sums[COUNTERS]) {
    hbrt_lock_threads();
    for (int i = 0; i < COUNTERS; i++) sums[i] = registry.counter_offsets[i];
    for (const struct thread *thread = registry.threads; thread; thread = thread->next) {
        add_counters(sums, thread);
    }
    hbrt_unlock_threads();
}

void hbrt_zero_counters(void) {
    uint64_t living[COUNTERS] = {0};
    hbrt_lock_threads();
    for (const struct thread *thread = registry.threads; thread; thread = thread->next) {
        add_counters(living, thread);
    }
    for (int i = 0; i < COUNTERS; i++) registry.counter_offsets[i] = -living[i];
    hbrt_unlock_threads();
}
