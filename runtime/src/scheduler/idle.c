#include "scheduler/idle.h"

static struct {
    _Alignas(APART) atomic_size_t count;
} searchers;

static uint64_t bit_of(const struct worker *worker) {
    return (uint64_t)1 << (worker->number % ROW_LENGTH);
}

size_t hbrt_searchers(void) { return atomic_load(&searchers.count); }
void hbrt_begin_search(void) { atomic_fetch_add(&searchers.count, 1); }
size_t hbrt_end_search(void) { return atomic_fetch_sub(&searchers.count, 1) - 1; }

size_t hbrt_sleepers(void) {
    size_t count = 0;
    for (size_t first = 0; first < hbrt_roster_size(); first += ROW_LENGTH) {
        count += (size_t)__builtin_popcountll(atomic_load(&hbrt_row_of(first)->sleepers));
    }
    return count;
}

void hbrt_lie_down(struct worker *self) {
    hbrt_end_search();
    atomic_fetch_or(&hbrt_row_of(self->number)->sleepers, bit_of(self));
}

bool hbrt_rise(struct worker *worker) {
    const uint64_t bit = bit_of(worker);
    if (!(atomic_fetch_and(&hbrt_row_of(worker->number)->sleepers, ~bit) & bit)) return false;
    hbrt_begin_search();
    return true;
}

/* The lowest number goes first, so that a small load keeps to the same few threads. */
bool hbrt_wake_sleeper(size_t lead) {
    for (size_t first = 0; first < hbrt_roster_size(); first += ROW_LENGTH) {
        struct row *row = hbrt_row_of(first);
        for (uint64_t bits = atomic_load(&row->sleepers); bits;
             bits = atomic_load(&row->sleepers)) {
            struct worker *sleeper = row->workers[__builtin_ctzll(bits)];
            if (!hbrt_rise(sleeper)) continue;
            atomic_store_explicit(&sleeper->lead, lead, memory_order_relaxed);
            hbrt_ring(&sleeper->alarm.bell);
            return true;
        }
    }
    return false;
}

void hbrt_forget_idle(void) {
    atomic_store(&searchers.count, 0);
    for (size_t first = 0; first < hbrt_roster_size(); first += ROW_LENGTH) {
        atomic_store(&hbrt_row_of(first)->sleepers, 0);
    }
}
