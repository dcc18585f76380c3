/* The checker's memory is mapped apart from the heap. Among the program's blocks it would spread
 * those over ever more pages, each of which needs cells. */
#include "checker.h"

#include <errno.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum { FIRST_CAPACITY = 16, LEAST_BITS = 4, LARGE_BITS = 17, CHUNK_BYTES = 4 << 20 };

struct mapping {
    _Alignas(max_align_t) struct mapping *next;
    struct mapping **link; /* that points to this one */
    size_t bytes;
};

/* Its head. It holds 2^bits bytes, unless it is large and has a mapping to itself. */
struct block {
    _Alignas(max_align_t) struct block *next_free;
    unsigned bits;
};

PER_THREAD struct range hbck_unwatched = {0, SIZE_MAX};

static PER_THREAD struct {
    struct mapping *mappings;
    char *room;
    size_t room_bytes;
    struct block *free[LARGE_BITS];
    bool has_ended;
} memory;

static pthread_once_t key_once = PTHREAD_ONCE_INIT;
static pthread_key_t key;
static bool has_key;

static void unmap(struct mapping *mapping) {
    *mapping->link = mapping->next;
    if (mapping->next) mapping->next->link = mapping->link;
    (void)munmap(mapping, mapping->bytes);
}

static void end_thread(void *unused) {
    (void)unused;
    (void)pause_watching();
    memory.has_ended = true;
    while (memory.mappings) unmap(memory.mappings);
}

static void make_key(void) { has_key = pthread_key_create(&key, end_thread) == 0; }

/* This code may be in a plugin. */
__attribute__((destructor)) static void delete_key(void) {
    if (has_key) (void)pthread_key_delete(key);
}

bool hbck_has_ended(void) { return memory.has_ended; }

static _Noreturn void run_out(void) {
    (void)fputs("hbgen: --check has run out of memory: use a smaller input\n", stderr);
    abort();
}

static void *map(size_t bytes) {
    const int error = errno;
    bytes += sizeof(struct mapping);
    struct mapping *mapping =
        mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (mapping == MAP_FAILED) run_out();
    if (!memory.mappings && pthread_once(&key_once, make_key) == 0 && has_key)
        (void)pthread_setspecific(key, mapping);
    *mapping = (struct mapping){memory.mappings, &memory.mappings, bytes};
    if (memory.mappings) memory.mappings->link = &mapping->next;
    memory.mappings = mapping;
    errno = error;
    return mapping + 1;
}

static struct block *take_small(unsigned bits) {
    struct block *block = memory.free[bits];
    if (block) {
        memory.free[bits] = block->next_free;
        memset(block + 1, 0, (size_t)1 << bits);
        return block;
    }
    const size_t bytes = sizeof *block + ((size_t)1 << bits);
    if (memory.room_bytes < bytes) memory.room = map(memory.room_bytes = CHUNK_BYTES);
    block = (void *)memory.room;
    memory.room += bytes;
    memory.room_bytes -= bytes;
    return block;
}

void *hbck_allocate(size_t count, size_t size) {
    const struct range before = pause_watching();
    if (count > SIZE_MAX / 2 / size) run_out();
    unsigned bits = LEAST_BITS;
    while (bits < LARGE_BITS && (size_t)1 << bits < count * size) bits++;
    struct block *block =
        bits < LARGE_BITS ? take_small(bits) : map(sizeof *block + (count * size));
    block->bits = bits;
    resume_watching(before);
    return block + 1;
}

void hbck_release(void *block) {
    if (!block) return;
    struct block *head = (struct block *)block - 1;
    if (head->bits < LARGE_BITS) {
        head->next_free = memory.free[head->bits];
        memory.free[head->bits] = head;
        return;
    }
    const struct range before = pause_watching();
    unmap((struct mapping *)head - 1);
    resume_watching(before);
}

void *hbck_grow(void *items, size_t *capacity, size_t size) {
    const struct range before = pause_watching();
    const size_t larger = *capacity ? 2 * *capacity : FIRST_CAPACITY;
    void *moved = hbck_allocate(larger, size);
    if (items) memcpy(moved, items, *capacity * size);
    hbck_release(items);
    *capacity = larger;
    resume_watching(before);
    return moved;
}
