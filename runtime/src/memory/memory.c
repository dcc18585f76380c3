/* The totals here are approximate by design and order nothing, so every access is relaxed. */
#include "memory/memory.h"

#include "platform/settings.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_DRIFT = 32 * KIB,
    LONGEST_PAUSE = 1023,
    SURELY_AVAILABLE = 2 * MIB, /* below this, the default cap is not worth its system calls */
};

_Thread_local struct account *hbrt_this_account HBRT_FAST_TLS;

static struct {
    _Alignas(APART) atomic_ptrdiff_t allocated;
    _Alignas(APART) atomic_ptrdiff_t in_frames;
    _Alignas(APART) atomic_ptrdiff_t peak_in_frames;
} totals;

static void settle(atomic_ptrdiff_t *total, ptrdiff_t *drift) {
    atomic_fetch_add_explicit(total, *drift, memory_order_relaxed);
    *drift = 0;
}

/* Writes the shared total only now and then. Returns the total as this thread sees it. */
static ptrdiff_t adjust(atomic_ptrdiff_t *total, ptrdiff_t *drift, ptrdiff_t change) {
    ptrdiff_t unbatched = 0;
    if (!drift) drift = &unbatched;
    *drift += change;
    if (drift == &unbatched || *drift > MOST_DRIFT || *drift < -MOST_DRIFT) settle(total, drift);
    return atomic_load_explicit(total, memory_order_relaxed) + *drift;
}

static size_t count_allocated(ptrdiff_t change) {
    struct account *own = hbrt_this_account;
    const ptrdiff_t total = adjust(&totals.allocated, own ? &own->allocated : NULL, change);
    return total > 0 ? (size_t)total : 0;
}

static bool within_cap(size_t more_bytes, enum urgency urgency) {
    const size_t total = add_sizes(count_allocated(0), more_bytes);
    if (total <= SURELY_AVAILABLE && !SETTING(max_stack)) return true;
    const size_t cap = smaller(hbrt_max_stack(), PTRDIFF_MAX);
    return total <= (urgency == OPTIONAL ? cap / 2 : cap);
}

bool hbrt_cap_allows(size_t more_bytes) { return within_cap(more_bytes, ESSENTIAL); }

static void *take(size_t size) { return size < MAPPED_SIZE ? malloc(size) : hbrt_map_pages(size); }

static void give_back(void *block, size_t size) {
    if (size < MAPPED_SIZE) {
        free(block);
    } else {
        hbrt_unmap_pages(block, size);
    }
}

/* Not realloc: shrinking in place would leave a small block pinning a hole that nothing fits. */
static void *move(void *block, size_t old_size, size_t new_size, size_t used) {
    if (old_size >= MAPPED_SIZE && new_size >= MAPPED_SIZE) {
        return hbrt_remap_pages(block, old_size, new_size, used);
    }
    void *copy = take(new_size);
    if (copy && block) {
        memcpy(copy, block, used);
        give_back(block, old_size);
    }
    return copy;
}

static bool sits_out(enum urgency urgency) {
    struct account *own = hbrt_this_account;
    if (urgency == ESSENTIAL || !own || own->pause_left == 0) return false;
    own->pause_left--;
    return true;
}

/* A success shortens the next pause only a little: a heap that is full still has crumbs. */
static void note_answer(enum urgency urgency, bool granted) {
    struct account *own = hbrt_this_account;
    if (urgency == ESSENTIAL || !own) return;
    if (granted) {
        own->pause -= own->pause > 0;
    } else {
        own->pause_left = own->pause;
        own->pause = (unsigned)smaller((2 * (size_t)own->pause) + 1, LONGEST_PAUSE);
    }
}

void *hbrt_allocate_record(size_t size) {
    if (sits_out(OPTIONAL)) return NULL;
    const int error = errno;
    void *record = calloc(1, size);
    errno = error;
    note_answer(OPTIONAL, record != NULL);
    return record;
}

void *hbrt_resize(void *block, size_t old_size, size_t new_size, size_t used,
                  enum urgency urgency) {
    if (new_size == old_size) return block;
    if (sits_out(urgency)) return NULL;
    if (new_size > old_size && !within_cap(new_size - old_size, urgency)) return NULL;
    const int error = errno;
    void *moved = move(block, old_size, new_size, used);
    errno = error;
    note_answer(urgency, moved != NULL);
    if (moved) count_allocated((ptrdiff_t)new_size - (ptrdiff_t)old_size);
    return moved;
}

void *hbrt_allocate(size_t size, enum urgency urgency) {
    return hbrt_resize(NULL, 0, size, 0, urgency);
}

void hbrt_release(void *block, size_t size) {
    const int error = errno;
    give_back(block, size);
    errno = error;
    count_allocated(-(ptrdiff_t)size);
}

void hbrt_reclaim(enum sweep sweep) {
    if (hbrt_this_account) hbrt_this_account->reclaim(sweep);
}

void *hbrt_allocate_insistently(size_t size) {
    void *block = hbrt_allocate(size, ESSENTIAL);
    if (block) return block;
    hbrt_reclaim(THOROUGH);
    return hbrt_allocate(size, ESSENTIAL);
}

void hbrt_count_frame_bytes(ptrdiff_t change) {
    struct account *own = hbrt_this_account;
    const ptrdiff_t total = adjust(&totals.in_frames, own ? &own->in_frames : NULL, change);
    ptrdiff_t peak = atomic_load_explicit(&totals.peak_in_frames, memory_order_relaxed);
    while (change > 0 && total > peak &&
           !atomic_compare_exchange_weak_explicit(&totals.peak_in_frames, &peak, total,
                                                  memory_order_relaxed, memory_order_relaxed)) {
    }
}

size_t hbrt_peak_frame_bytes(void) {
    return (size_t)atomic_load_explicit(&totals.peak_in_frames, memory_order_relaxed);
}

void hbrt_reset_peak_frame_bytes(void) {
    atomic_store_explicit(&totals.peak_in_frames, 0, memory_order_relaxed);
}

void hbrt_settle_account(struct account *account) {
    settle(&totals.allocated, &account->allocated);
    settle(&totals.in_frames, &account->in_frames);
}

void hbrt_forget_memory(void) {
    atomic_store_explicit(&totals.allocated, 0, memory_order_relaxed);
    atomic_store_explicit(&totals.in_frames, 0, memory_order_relaxed);
}
