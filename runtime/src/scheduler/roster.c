#include "scheduler/roster.h"

#include "memory/memory.h"

#include <stdlib.h>

/* The size is sequentially consistent: whoever misses a new worker is seen by it in the handshake
 * of sleep. It also publishes the rows, whose links can so be relaxed. */
static struct {
    _Alignas(APART) atomic_size_t size;
    struct row first;
    pthread_mutex_t lock; /* for adding or occupying a worker */
} roster = {.lock = PTHREAD_MUTEX_INITIALIZER};

_Thread_local struct worker *hbrt_this_worker HBRT_FAST_TLS;

void hbrt_lock_roster(void) { pthread_mutex_lock(&roster.lock); }
void hbrt_unlock_roster(void) { pthread_mutex_unlock(&roster.lock); }

size_t hbrt_roster_size(void) { return atomic_load(&roster.size); }

static struct row *next_row(struct row *row) {
    return atomic_load_explicit(&row->next, memory_order_relaxed);
}

struct row *hbrt_row_of(size_t number) {
    struct row *row = &roster.first;
    for (; number >= ROW_LENGTH; number -= ROW_LENGTH) row = next_row(row);
    return row;
}

void hbrt_vacate_worker(struct worker *worker) {
    hbrt_note_handing_over(worker);
    /* Release: the next holder takes over the owner's end of the deque. */
    atomic_store_explicit(&worker->vacant, true, memory_order_release);
}

static bool is_vacant(struct worker *worker) {
    /* Acquire: pairs with the release above, and with the joiner's last use of `id`. */
    if (atomic_load_explicit(&worker->in_pool, memory_order_acquire) ||
        !atomic_load_explicit(&worker->vacant, memory_order_acquire)) {
        return false;
    }
    hbrt_note_taking_over(worker);
    return true;
}

static bool ensure_row(size_t number) {
    if (number < ROW_LENGTH) return true;
    struct row *previous = hbrt_row_of(number - ROW_LENGTH);
    if (next_row(previous)) return true;
    struct row *row = hbrt_allocate_record(sizeof *row);
    atomic_store_explicit(&previous->next, row, memory_order_relaxed);
    return row != NULL;
}

static struct worker *add_worker(void) {
    const size_t number = hbrt_roster_size();
    struct worker *worker = ensure_row(number) ? hbrt_allocate_record(sizeof *worker) : NULL;
    if (!worker || !hbrt_make_bell(&worker->alarm.bell)) {
        free(worker);
        return NULL;
    }
    worker->number = number;
    worker->random = (uint32_t)number * 0x9e3779b9U;
    atomic_init(&worker->lead, NO_LEAD);
    hbrt_row_of(number)->workers[number % ROW_LENGTH] = worker;
    atomic_store(&roster.size, number + 1);
    return worker;
}

struct worker *hbrt_occupy_worker(bool in_pool) {
    hbrt_lock_roster();
    const size_t size = hbrt_roster_size();
    size_t number = 0;
    while (number < size && !is_vacant(worker_at(number))) number++;
    struct worker *worker = number < size ? worker_at(number) : add_worker();
    if (worker) { /* relaxed: under the lock */
        atomic_store_explicit(&worker->vacant, false, memory_order_relaxed);
        atomic_store_explicit(&worker->in_pool, in_pool, memory_order_relaxed);
    }
    hbrt_unlock_roster();
    return worker;
}

static void free_all(size_t size) {
    atomic_store(&roster.size, 0);
    for (size_t i = 0; i < size; i++) {
        struct worker *worker = worker_at(i);
        hbrt_deque_destroy(&worker->deque);
        hbrt_destroy_bell(&worker->alarm.bell);
        free(worker);
    }
    for (struct row *row = atomic_exchange(&roster.first.next, NULL); row;) {
        struct row *next = next_row(row);
        free(row);
        row = next;
    }
}

void hbrt_empty_roster(void) {
    hbrt_lock_roster();
    const size_t size = hbrt_roster_size();
    size_t vacant = 0;
    while (vacant < size && is_vacant(worker_at(vacant))) vacant++;
    if (vacant == size) free_all(size);
    hbrt_unlock_roster();
}

void hbrt_forget_other_workers(void) {
    for (size_t i = 0; i < hbrt_roster_size(); i++) {
        struct worker *worker = worker_at(i);
        atomic_store(&worker->in_pool, false);
        (void)hbrt_make_bell(&worker->alarm.bell);
        if (worker == hbrt_this_worker) continue;
        hbrt_deque_clear(&worker->deque);
        atomic_store(&worker->alarm.sleeps_on, NULL);
        hbrt_vacate_worker(worker);
    }
}
