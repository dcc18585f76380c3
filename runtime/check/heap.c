/* To free a block is to write all of it, and a new block has no past. */
#include "heap.h"

#include "guarded.h"
#include "modules.h"

#include <malloc.h>

struct new_block {
    struct range range;
    moment born;
};

static PER_THREAD STACK_OF(struct new_block) unpublished;
static PER_THREAD enum { SIZES_UNASKED, SIZES_KNOWN, SIZES_UNKNOWN } sizes;

void __real_free(void *block);

void hbck_publish_blocks(void) {
    while (unpublished.count && unpublished.items[unpublished.count - 1].born >= hbck_order.now)
        hbck_forget(unpublished.items[--unpublished.count].range);
}

void *hbck_allocated(void *block, size_t bytes) {
    if (!block || !is_watching()) return block;
    hbck_forget((struct range){(uintptr_t)block, bytes});
    struct new_block *entry = PUSH_ONTO(unpublished);
    entry->range.start = (uintptr_t)block;
    entry->range.bytes = bytes;
    entry->born = hbck_order.now;
    return block;
}

/* A program with an allocator of its own may have left libc's malloc_usable_size in place. */
static size_t size_of(void *block) {
    if (sizes == SIZES_UNASKED) {
        const bool is_one = hbck_module_at((uintptr_t)__real_free).base ==
                            hbck_module_at((uintptr_t)malloc_usable_size).base;
        sizes = is_one ? SIZES_KNOWN : SIZES_UNKNOWN;
    }
    return sizes == SIZES_KNOWN ? malloc_usable_size(block) : 0;
}

static void give_back(void *block, uintptr_t instruction) {
    if (!block || !is_watching()) return;
    const struct range range = {(uintptr_t)block, size_of(block)};
    /* One that holds a count of references is freed by whichever branch is the last. */
    if (!hbck_has_guarded(range)) touch(block, range.bytes, instruction, FREES);
    hbck_forget(range);
    if (unpublished.count && unpublished.items[unpublished.count - 1].range.start == range.start)
        unpublished.count--;
}

/* The allocator may be the program's own, with hooks in it. */
#define UNWATCHED(result, call)                                                                    \
    do {                                                                                           \
        const struct range before = pause_watching();                                              \
        (result) = (call);                                                                         \
        resume_watching(before);                                                                   \
    } while (0)

WRAPPER(void, free, void *block) {
    give_back(block, CALLER);
    const struct range before = pause_watching();
    __real_free(block);
    resume_watching(before);
}

WRAPPER(void *, malloc, size_t bytes) {
    void *block = NULL;
    UNWATCHED(block, __real_malloc(bytes));
    return hbck_allocated(block, bytes);
}

WRAPPER(void *, calloc, size_t count, size_t size) {
    void *block = NULL;
    UNWATCHED(block, __real_calloc(count, size));
    return hbck_allocated(block, count * size);
}

WRAPPER(void *, aligned_alloc, size_t alignment, size_t bytes) {
    void *block = NULL;
    UNWATCHED(block, __real_aligned_alloc(alignment, bytes));
    return hbck_allocated(block, bytes);
}

WRAPPER(int, posix_memalign, void **block, size_t alignment, size_t bytes) {
    int status = 0;
    touch(block, sizeof *block, CALLER, WRITES);
    UNWATCHED(status, __real_posix_memalign(block, alignment, bytes));
    if (status == 0) (void)hbck_allocated(*block, bytes);
    return status;
}

WRAPPER(void *, realloc, void *block, size_t bytes) {
    give_back(block, CALLER);
    UNWATCHED(block, __real_realloc(block, bytes));
    return hbck_allocated(block, bytes);
}

WRAPPER(int, munmap, void *start, size_t bytes) {
    touch(start, bytes, CALLER, FREES);
    hbrt_check_renew((uintptr_t)start, bytes);
    return __real_munmap(start, bytes);
}
