#include "platform/settings.h"

#include "platform/quota.h"
#include "platform/system.h"

enum { NANOSECONDS_BETWEEN_LOOKS = 1000 * 1000 };

struct settings hbrt_settings = {.beat = DEFAULT_BEAT};

enum reason_for_pace { COUNTED_BEAT = 1, PROFILE = 2, TRACE = 4, UNREAD_VARIABLES = 8 };

unsigned hbrt_reasons_for_pace = UNREAD_VARIABLES;

static void note_reason(enum reason_for_pace reason, bool applies) {
    if (applies) {
        __atomic_fetch_or(&hbrt_reasons_for_pace, reason, __ATOMIC_RELAXED);
    } else {
        __atomic_fetch_and(&hbrt_reasons_for_pace, ~(unsigned)reason, __ATOMIC_RELAXED);
    }
}

void hbrt_note_variables_read(void) { note_reason(UNREAD_VARIABLES, false); }

void hbrt_change_beat(int64_t beat) {
    CHANGE_SETTING(beat, beat);
    note_reason(COUNTED_BEAT, beat < 0);
}

void hbrt_change_profile(bool on) {
    CHANGE_SETTING(profile, on);
    note_reason(PROFILE, on);
}

void hbrt_change_trace(bool on) {
    CHANGE_SETTING(trace, on);
    note_reason(TRACE, on);
}

/* The default while the program has pinned all of its threads, which it may yet undo. */
static struct {
    atomic_uint workers; /* 0 if there is none */
    atomic_size_t cpus;
    _Atomic uint64_t next_look;
} pinned;

static bool is_still_pinned(void) {
    const uint64_t now = hbrt_now();
    if (now < atomic_load_explicit(&pinned.next_look, memory_order_relaxed)) return true;
    atomic_store_explicit(&pinned.next_look, now + NANOSECONDS_BETWEEN_LOOKS, memory_order_relaxed);
    return hbrt_own_cpus() <= atomic_load_explicit(&pinned.cpus, memory_order_relaxed);
}

static __attribute__((noinline)) unsigned find_worker_count(void) {
    struct affinity affinity;
    const unsigned cpus = (unsigned)smaller(hbrt_usable_cpus(&affinity), MOST_WORKERS);
    if (affinity.count < hbrt_initial_cpus()) {
        atomic_store_explicit(&pinned.cpus, affinity.count, memory_order_relaxed);
        atomic_store_explicit(&pinned.workers, cpus, memory_order_relaxed);
        return cpus;
    }
    /* An exchange, so that a setter which came in between wins. */
    unsigned count = 0;
    return atomic_compare_exchange_strong(&hbrt_settings.workers, &count, cpus) ? cpus : count;
}

unsigned hbrt_worker_count(void) {
    unsigned count = SETTING(workers);
    if (count) return count;
    count = atomic_load_explicit(&pinned.workers, memory_order_relaxed);
    return count && is_still_pinned() ? count : find_worker_count();
}

void hbrt_set_worker_count(unsigned count) {
    atomic_store_explicit(&pinned.workers, 0, memory_order_relaxed);
    CHANGE_SETTING(workers, (unsigned)smaller(count, MOST_WORKERS));
}

size_t hbrt_max_stack(void) {
    size_t bytes = SETTING(max_stack);
    if (bytes) return bytes;
    const size_t half = hbrt_usable_memory() / 2;
    return atomic_compare_exchange_strong(&hbrt_settings.max_stack, &bytes, half) ? half : bytes;
}
