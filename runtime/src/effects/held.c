#include "effects/held.h"

#include "memory/memory.h"
#include "platform/settings.h"

enum { SMALLEST_CHUNK = 512, LARGEST_CHUNK = 32 * KIB };

_Thread_local hbrt_branch hbrt_here HBRT_FAST_TLS;

static struct {
    _Alignas(APART) atomic_ptrdiff_t bytes;
} all_held;

/* Returns the new total. Relaxed: it orders nothing. */
static ptrdiff_t count_held(ptrdiff_t change) {
    return atomic_fetch_add_explicit(&all_held.bytes, change, memory_order_relaxed) + change;
}

void hbrt_forget_held(void) { atomic_store_explicit(&all_held.bytes, 0, memory_order_relaxed); }

void hbrt_load_held(const struct held_log *log) {
    hbrt_here.hbrt_held_top = log->last ? log->last->top : NULL;
    hbrt_here.hbrt_held_end = log->last ? log->last->end : NULL;
}

void hbrt_save_held(struct held_log *log) {
    if (log->last) log->last->top = hbrt_here.hbrt_held_top;
}

void hbrt_append_held(struct held_log *log, struct held_log *later) {
    if (!later->first) return;
    *(log->last ? &log->last->next : &log->first) = later->first;
    log->last = later->last;
    log->size += later->size;
    *later = (struct held_log){0};
}

static struct held_chunk *make_chunk(size_t size) {
    const int64_t allowed = (int64_t)hbrt_worker_count() * MOST_HELD_PER_WORKER;
    struct held_chunk *chunk =
        count_held((ptrdiff_t)size) <= allowed ? hbrt_allocate(size, OPTIONAL) : NULL;
    if (chunk) {
        *chunk = (struct held_chunk){.top = chunk->records, .end = (char *)chunk + size};
    } else {
        count_held(-(ptrdiff_t)size);
    }
    return chunk;
}

void hbrt_release_held(struct held_chunk *chunk) {
    const ptrdiff_t size = chunk->end - (char *)chunk;
    hbrt_release(chunk, (size_t)size);
    count_held(-size);
}

bool hbrt_extend_held(struct held_log *log, size_t bytes) {
    const size_t set_aside = log->last ? (size_t)(log->last->end - hbrt_here.hbrt_held_end) : 0;
    const size_t needed = add_sizes(bytes, sizeof(struct held_chunk) + (2 * set_aside));
    const size_t size = larger(needed, smaller(larger(log->size, SMALLEST_CHUNK), LARGEST_CHUNK));
    if (add_sizes(log->size, size) > MOST_HELD_IN_A_LOG) return false;
    struct held_chunk *chunk = make_chunk(size);
    if (!chunk) return false;
    hbrt_save_held(log);
    hbrt_append_held(log, &(struct held_log){.first = chunk, .last = chunk, .size = size});
    hbrt_load_held(log);
    hbrt_here.hbrt_held_end -= set_aside;
    return true;
}
