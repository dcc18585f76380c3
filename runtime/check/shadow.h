/* What is remembered of each place in memory. A page has one cell for each 8 bytes, until a smaller
 * access splits them all, so neighbouring bytes are never taken for one. */
#ifndef HBRT_CHECK_SHADOW_H
#define HBRT_CHECK_SHADOW_H

#include "order.h"

enum { PAGE_BITS = 12, TABLE_BITS = 18, WORD_BITS = 3, SITE_BITS = 22 };
enum { PAGE_BYTES = 1 << PAGE_BITS, WORD_BYTES = 1 << WORD_BITS };

/* An access: its moment, and under that the number of its instruction. Zero is none. */
typedef uint64_t stamp;

struct cell {
    stamp write, read;
};

struct page {
    struct cell *cells;
    struct guarded **guarded; /* null, or a list for each word */
    unsigned cell_bits;
};

struct shadow {
    struct page **tables;
    uintptr_t *sites; /* instructions, by their numbers */
};

extern PER_THREAD struct shadow hbck_shadow;

static inline size_t low_bits(uint64_t value, unsigned count) {
    return (size_t)(value & ((UINT64_C(1) << count) - 1));
}

static inline moment moment_of(stamp access) { return access >> SITE_BITS; }

static inline uintptr_t instruction_of(stamp access) {
    return hbck_shadow.sites[low_bits(access, SITE_BITS)];
}

static inline struct page **table_of(uintptr_t address) {
    return &hbck_shadow.tables[low_bits((uint64_t)address >> (PAGE_BITS + TABLE_BITS), TABLE_BITS)];
}

/* Null if no access has been near it. */
static inline struct page *known_page(uintptr_t address) {
    struct page *table = hbck_shadow.tables ? *table_of(address) : NULL;
    struct page *page = table ? &table[low_bits(address >> PAGE_BITS, TABLE_BITS)] : NULL;
    return page && page->cells ? page : NULL;
}

static inline struct cell *cell_at(const struct page *page, uintptr_t address) {
    return &page->cells[low_bits(address, PAGE_BITS) >> page->cell_bits];
}

/* Takes from the front of `rest` as much as lies in one aligned block of 2^bits bytes. */
static inline struct range take_part(struct range *rest, unsigned bits) {
    const size_t room = ((size_t)1 << bits) - low_bits(rest->start, bits);
    const struct range part = {rest->start, rest->bytes < room ? rest->bytes : room};
    rest->start += part.bytes;
    rest->bytes -= part.bytes;
    return part;
}

/* The page of a part of one, with cells that start and end where that does. */
struct page *hbck_fit_page(struct range part);

stamp hbck_stamp_now(uintptr_t instruction);

/* For memory that is as good as new. */
void hbck_forget(struct range range);

#endif
