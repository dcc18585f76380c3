/* The usual fences are sequentially consistent accesses here, which ThreadSanitizer understands.
 * They cost nothing that matters: a deque is touched about once per beat. */
#include "scheduler/deque.h"

#include "memory/memory.h"

#include <stdlib.h>

enum { FIRST_CAPACITY = 64 };

/* Accessed relaxed: `bottom` publishes an entry, and the exchange on `top` rejects a stale one. */
struct entry {
    _Atomic(struct job *) job;
    _Atomic(const struct call *) call;
    atomic_bool kept;
};

struct ring {
    struct ring *outgrown; /* kept, because a thief may still be reading it */
    int64_t capacity;      /* a power of two */
    struct entry entries[];
};

static struct entry *entry_at(struct ring *ring, int64_t index) {
    return &ring->entries[index & (ring->capacity - 1)];
}

static struct job *job_at(struct ring *ring, int64_t index) {
    return atomic_load_explicit(&entry_at(ring, index)->job, memory_order_relaxed);
}

static const struct call *call_at(struct ring *ring, int64_t index) {
    return atomic_load_explicit(&entry_at(ring, index)->call, memory_order_relaxed);
}

static bool is_kept(struct ring *ring, int64_t index) {
    return atomic_load_explicit(&entry_at(ring, index)->kept, memory_order_relaxed);
}

static void put(struct ring *ring, int64_t index, struct job *job, const struct call *call,
                bool kept) {
    atomic_store_explicit(&entry_at(ring, index)->kept, kept, memory_order_relaxed);
    atomic_store_explicit(&entry_at(ring, index)->job, job, memory_order_relaxed);
    atomic_store_explicit(&entry_at(ring, index)->call, call, memory_order_relaxed);
}

/* Relaxed: only the owner writes these two. */
static int64_t own_bottom(const struct deque *deque) {
    return atomic_load_explicit(&deque->bottom, memory_order_relaxed);
}

static struct ring *own_ring(const struct deque *deque) {
    return atomic_load_explicit(&deque->ring, memory_order_relaxed);
}

size_t hbrt_deque_length(const struct deque *deque) {
    /* Acquire: a thief has read an entry before the owner counts it as free to overwrite. */
    return (size_t)(own_bottom(deque) - atomic_load_explicit(&deque->top, memory_order_acquire));
}

bool hbrt_deque_reserve(struct deque *deque) {
    struct ring *old = own_ring(deque);
    const int64_t length = (int64_t)hbrt_deque_length(deque);
    if (old && length < old->capacity) return true;

    const int64_t capacity = old ? 2 * old->capacity : FIRST_CAPACITY;
    struct ring *ring =
        hbrt_allocate_record(sizeof *ring + ((size_t)capacity * sizeof(struct entry)));
    if (!ring) return false;
    ring->outgrown = old;
    ring->capacity = capacity;
    const int64_t bottom = own_bottom(deque);
    for (int64_t i = bottom - length; old && i < bottom; i++) {
        put(ring, i, job_at(old, i), call_at(old, i), is_kept(old, i));
    }
    /* Release: a thief that sees the new ring sees its entries. */
    atomic_store_explicit(&deque->ring, ring, memory_order_release);
    return true;
}

static void push(struct deque *deque, struct job *job, const struct call *call, bool kept) {
    const int64_t bottom = own_bottom(deque);
    put(own_ring(deque), bottom, job, call, kept);
    hbrt_note_handing_over(job);
    /* Publishes the job, and is ordered before the pusher's look for sleepers. */
    atomic_store_explicit(&deque->bottom, bottom + 1, memory_order_seq_cst);
}

void hbrt_deque_push(struct deque *deque, struct job *job, const struct call *call) {
    push(deque, job, call, false);
}

void hbrt_deque_keep(struct deque *deque, struct job *job, const struct call *call) {
    push(deque, job, call, true);
}

/* Sequentially consistent: exactly one thread gets the entry at `top`, in an order that the loads
 * in pop and steal agree with. */
static bool claim_top(struct deque *deque, int64_t top) {
    return atomic_compare_exchange_strong(&deque->top, &top, top + 1);
}

struct job *hbrt_deque_pop(struct deque *deque, const struct call *only) {
    if (hbrt_deque_length(deque) == 0) return NULL;
    struct ring *ring = own_ring(deque);
    const int64_t last = own_bottom(deque) - 1;
    if (last < deque->floor || (only && call_at(ring, last) != only)) return NULL;

    /* Both sequentially consistent: a thief sees the lower bottom, or the owner sees its steal. */
    atomic_store_explicit(&deque->bottom, last, memory_order_seq_cst);
    const int64_t top = atomic_load_explicit(&deque->top, memory_order_seq_cst);
    if (top < last) return job_at(ring, last);

    const bool won = top == last && claim_top(deque, top);
    /* Release: a thief that reads this bottom also sees the top that makes the deque empty. */
    atomic_store_explicit(&deque->bottom, last + 1, memory_order_release);
    return won ? job_at(ring, last) : NULL;
}

static struct job *peek_top(const struct deque *deque, const struct call *only, int64_t *top) {
    /* Both sequentially consistent, and in this order: the other half of the argument in pop. */
    *top = atomic_load_explicit(&deque->top, memory_order_seq_cst);
    if (*top >= atomic_load_explicit(&deque->bottom, memory_order_seq_cst)) return NULL;
    /* Acquire: pairs with the release in reserve. */
    struct ring *ring = atomic_load_explicit(&deque->ring, memory_order_acquire);
    if (is_kept(ring, *top)) return NULL;
    return !only || call_at(ring, *top) == only ? job_at(ring, *top) : NULL;
}

struct job *hbrt_deque_steal(struct deque *deque, const struct call *only) {
    int64_t top = 0;
    struct job *job = peek_top(deque, only, &top);
    if (!job || !claim_top(deque, top)) return NULL;
    hbrt_note_taking_over(job);
    return job;
}

bool hbrt_deque_offers(const struct deque *deque, const struct call *only) {
    int64_t top = 0;
    return peek_top(deque, only, &top) != NULL;
}

struct job *hbrt_deque_steal_if(struct deque *deque, job_test *test, const void *context) {
    int64_t top = 0;
    struct job *job = peek_top(deque, NULL, &top);
    /* If the claim succeeds, the job has been there throughout, so the test was about this one. */
    if (!job || !test(job, context) || !claim_top(deque, top)) return NULL;
    hbrt_note_taking_over(job);
    return job;
}

bool hbrt_deque_offers_any(const struct deque *deque, job_test *test, const void *context) {
    int64_t top = 0;
    const struct job *job = peek_top(deque, NULL, &top);
    return job && test(job, context);
}

int64_t hbrt_deque_raise_floor(struct deque *deque) {
    const int64_t floor = deque->floor;
    deque->floor = own_bottom(deque);
    return floor;
}

void hbrt_deque_clear(struct deque *deque) {
    atomic_store_explicit(&deque->top, own_bottom(deque), memory_order_relaxed); /* no rival */
}

void hbrt_deque_destroy(struct deque *deque) {
    for (struct ring *ring = own_ring(deque); ring;) {
        struct ring *outgrown = ring->outgrown;
        free(ring);
        ring = outgrown;
    }
}
