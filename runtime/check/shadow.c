#include "shadow.h"

#include "guarded.h"

#include <string.h>

PER_THREAD struct shadow hbck_shadow;

static struct page *new_page(uintptr_t address, unsigned cell_bits) {
    if (!hbck_shadow.tables)
        hbck_shadow.tables = hbck_allocate(1 << TABLE_BITS, sizeof(struct page *));
    struct page **table = table_of(address);
    if (!*table) *table = hbck_allocate(1 << TABLE_BITS, sizeof **table);
    struct page *page = &(*table)[low_bits(address >> PAGE_BITS, TABLE_BITS)];
    page->cells = hbck_allocate(PAGE_BYTES >> cell_bits, sizeof *page->cells);
    page->cell_bits = cell_bits;
    return page;
}

static void split_cells(struct page *page, unsigned cell_bits) {
    const size_t count = PAGE_BYTES >> cell_bits;
    struct cell *cells = hbck_allocate(count, sizeof *cells);
    for (size_t i = 0; i < count; i++) cells[i] = page->cells[i >> (page->cell_bits - cell_bits)];
    hbck_release(page->cells);
    page->cells = cells;
    page->cell_bits = cell_bits;
}

struct page *hbck_fit_page(struct range part) {
    const unsigned cell_bits = (unsigned)__builtin_ctzll(part.start | part.bytes | WORD_BYTES);
    struct page *page = known_page(part.start);
    if (!page) return new_page(part.start, cell_bits);
    if (cell_bits < page->cell_bits) split_cells(page, cell_bits);
    return page;
}

stamp hbck_stamp_now(uintptr_t instruction) {
    if (!hbck_shadow.sites)
        hbck_shadow.sites = hbck_allocate(1 << SITE_BITS, sizeof *hbck_shadow.sites);
    size_t site = low_bits(instruction, SITE_BITS);
    while (hbck_shadow.sites[site] && hbck_shadow.sites[site] != instruction)
        site = low_bits(site + 1, SITE_BITS);
    hbck_shadow.sites[site] = instruction;
    return hbck_order.now << SITE_BITS | site;
}

void hbck_forget(struct range range) {
    const struct range before = pause_watching();
    while (range.bytes) {
        const struct range part = take_part(&range, PAGE_BITS);
        if (!known_page(part.start)) continue;
        const struct page *page = hbck_fit_page(part);
        memset(cell_at(page, part.start), 0, (part.bytes >> page->cell_bits) * sizeof(struct cell));
        if (page->guarded) hbck_forget_guarded(page, part);
    }
    resume_watching(before);
}
