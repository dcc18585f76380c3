/* Each access is tested against what its cells remember, and then takes the place of the one of its
 * kind. An older one that still overlaps is kept instead: whatever overlaps the newer will overlap
 * that too. */
#include "accesses.h"

#include "guarded.h"
#include "leftovers.h"
#include "locks.h"
#include "report.h"

/* Returns whether the earlier one is worth keeping. */
static bool test(const struct access *access, uintptr_t address, stamp earlier, enum use use) {
    if (!may_overlap_now(moment_of(earlier))) return false;
    const char *function = NULL;
    const enum relation relation = hbck_relation(moment_of(earlier), address, &function);
    if (relation == OVERLAPS && (use != READS || access->use != READS))
        hbck_report_race(function, instruction_of(earlier), use, access);
    return relation != APART;
}

static void touch_cells(const struct access *access, const struct page *page, struct range part,
                        stamp own) {
    struct cell *cell = cell_at(page, part.start);
    struct cell was = {0}, becomes = {0};
    for (size_t at = 0; at < part.bytes; at += (size_t)1 << page->cell_bits, cell++) {
        if (!at || cell->write != was.write || cell->read != was.read) {
            becomes = was = *cell;
            const bool keeps_write = test(access, part.start + at, was.write, WRITES);
            const bool keeps_read = test(access, part.start + at, was.read, READS);
            if (own && access->use == READS && !keeps_read) becomes.read = own;
            if (own && access->use == WRITES && !keeps_write) becomes.write = own;
        }
        *cell = becomes;
    }
}

static void touch_pages(const struct access *access) {
    if (hbck_locks.count) hbck_drop_marks();
    const bool is_guarded = access->is_atomic || hbck_locks.count;
    const stamp own = hbck_stamp_now(access->instruction);
    for (struct range rest = access->range; rest.bytes;) {
        const struct range part = take_part(&rest, PAGE_BITS);
        if (access->use == FREES && !known_page(part.start)) continue;
        struct page *page = hbck_fit_page(part);
        touch_cells(access, page, part, is_guarded ? 0 : own);
        if (page->guarded) hbck_test_guarded(access, page, part);
        if (is_guarded && access->use != FREES) hbck_add_guarded(access, page, part, own);
    }
}

OUT_OF_LINE void hbck_touch(uintptr_t address, size_t bytes, uintptr_t instruction, enum use use,
                            bool is_atomic) {
    if (!is_watching()) return;
    const struct call *call = current_call();
    const bool is_on_own_stack = address >= STACK_HERE && address < hbck_order.stack_base;
    if (holds(hbck_unwatched, address) || is_on_own_stack) return;
    const struct range before = pause_watching();
    const struct access access = {{address, bytes}, instruction, use, is_atomic};
    bool is_private = false;
    for (const struct call *owner = call->with_workspaces; owner;
         owner = owner->outer ? owner->outer->with_workspaces : NULL) {
        const bool is_inside = hbck_touch_workspaces(owner->workspaces, &access);
        is_private = is_inside && owner == call && !call->outer;
    }
    if (!is_private) touch_pages(&access);
    resume_watching(before);
}

HBRT_INLINE bool overlaps_at_all(stamp earlier) {
    return may_overlap_now(moment_of(earlier)) && span_around(moment_of(earlier));
}

/* The common case: a known instruction, whole cells, no lock, and nothing that may be a race.
 * Returns false, with nothing lost, for any other. */
HBRT_INLINE bool touch_quickly(uintptr_t address, size_t bytes, uintptr_t instruction,
                               enum use use) {
    const struct page *page = known_page(address);
    const size_t site = low_bits(instruction, SITE_BITS);
    if (!page || page->guarded || hbck_locks.count || address % bytes ||
        !(bytes >> page->cell_bits) || hbck_shadow.sites[site] != instruction)
        return false;
    const struct call *call = hbck_order.call;
    if (call->with_workspaces) return false;
    const stamp own = hbck_order.now << SITE_BITS | site;
    struct cell *cell = cell_at(page, address);
    for (const struct cell *end = cell + (bytes >> page->cell_bits); cell < end; cell++) {
        if (overlaps_at_all(cell->write)) return false;
        if (!overlaps_at_all(cell->read)) {
            *(use == READS ? &cell->read : &cell->write) = own;
        } else if (use != READS || call->outer || moment_of(cell->read) < call->turn->awaited) {
            return false;
        }
    }
    return true;
}

HBRT_INLINE void touch_plainly(const void *place, size_t bytes, uintptr_t instruction,
                               enum use use) {
    const uintptr_t address = (uintptr_t)place;
    if (HBRT_LIKELY(holds(hbck_unwatched, address))) return;
    const uintptr_t stack = STACK_HERE;
    if (HBRT_LIKELY(stack <= hbck_order.stack_base)) {
        if (address - stack < hbck_order.stack_base - stack) return;
        if (HBRT_LIKELY(touch_quickly(address, bytes, instruction, use))) return;
    }
    hbck_touch(address, bytes, instruction, use, false);
}

/* ---- What -fsanitize=thread calls. NOLINTBEGIN(bugprone-reserved-identifier) ---- */

#define ACCESS_HOOK(name, bytes, use)                                                              \
    ENTRY(void, __tsan_##name##bytes, const void *place) {                                         \
        touch_plainly(place, bytes, CALLER, use);                                                  \
    }                                                                                              \
    HBRT_CHECK_API void __tsan_unaligned_##name##bytes(const void *place)                          \
        __attribute__((alias("__tsan_" #name #bytes)));
#define ACCESS_HOOKS(bytes) ACCESS_HOOK(read, bytes, READS) ACCESS_HOOK(write, bytes, WRITES)

ACCESS_HOOKS(1)
ACCESS_HOOKS(2)
ACCESS_HOOKS(4)
ACCESS_HOOKS(8)
ACCESS_HOOKS(16)

ENTRY(void, __tsan_read_range, const void *place, size_t bytes) {
    touch(place, bytes, CALLER, READS);
}

ENTRY(void, __tsan_write_range, const void *place, size_t bytes) {
    touch(place, bytes, CALLER, WRITES);
}

/* Each file calls it at start-up. The checker starts with its first call instead. */
ENTRY(void, __tsan_init, void) {}

/* NOLINTEND(bugprone-reserved-identifier) */
