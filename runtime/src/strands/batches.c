#include "strands/batches.h"

#include "memory/memory.h"
#include "platform/system.h"

#include <errno.h>
#include <stdatomic.h>

enum {
    BLOCKS_IN_A_BATCH = 112, /* under 1 KiB, past which glibc would first sort out all its lists */
    LONGEST_WAIT_NANOSECONDS = 50 * 1000,
};

struct hbrt_batch {
    hbrt_freeing *release;
    size_t count;
    void *blocks[BLOCKS_IN_A_BATCH];
};

/* NOLINTNEXTLINE(readability-redundant-declaration): it adds the model, which abi3.h cannot. */
extern _Thread_local struct hbrt_batch *hbrt_gathered HBRT_FAST_TLS;
_Thread_local struct hbrt_batch *hbrt_gathered HBRT_FAST_TLS;

/* The allocator has its own locks, so this is only a courtesy, and relaxed. Its holder may have
 * been preempted or left behind by fork, so nobody waits long. */
static _Alignas(APART) atomic_bool is_heap_busy;

static bool claims_heap(void) {
    return !atomic_load_explicit(&is_heap_busy, memory_order_relaxed) &&
           !atomic_exchange_explicit(&is_heap_busy, true, memory_order_relaxed);
}

static void free_batch(struct hbrt_batch *batch) {
    if (!claims_heap()) {
        const uint64_t start = hbrt_now();
        while (!claims_heap() && hbrt_now() - start < LONGEST_WAIT_NANOSECONDS) continue;
    }
    for (size_t i = 0; i < batch->count; i++) batch->release(batch->blocks[i]);
    atomic_store_explicit(&is_heap_busy, false, memory_order_relaxed);
    batch->count = 0;
}

void hbrt_gather(hbrt_freeing *release, void *block) {
    struct hbrt_batch *batch = hbrt_gathered;
    batch->release = release;
    batch->blocks[batch->count] = block;
    batch->count += block != NULL;
    if (batch->count == BLOCKS_IN_A_BATCH) free_batch(batch);
}

void hbrt_start_gathering(const hbrt_machine *machine) {
    if (!(machine->hbrt_traits & HBRT_GATHERS) || hbrt_gathered) return;
    hbrt_gathered = hbrt_allocate(sizeof *hbrt_gathered, OPTIONAL);
    if (hbrt_gathered) hbrt_gathered->count = 0;
}

void hbrt_stop_gathering(void) {
    struct hbrt_batch *batch = hbrt_gathered;
    if (!batch) return;
    const int error = errno;
    hbrt_gathered = NULL;
    if (batch->count > 0) free_batch(batch);
    hbrt_release(batch, sizeof *batch);
    errno = error;
}
