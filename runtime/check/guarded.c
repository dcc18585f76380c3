#include "guarded.h"

#include "locks.h"
#include "report.h"

enum { MOST_LOCKS = 4, MOST_PER_WORD = 16 };

struct guarded {
    struct guarded *next;
    stamp access;
    enum use use;
    bool is_atomic;
    unsigned bytes;    /* a bit for each of the word's */
    size_t lock_count; /* if there were too many to list, it is taken to have held any */
    struct {
        uintptr_t lock;
        bool is_shared;
    } locks[MOST_LOCKS];
};

static struct guarded **list_at(const struct page *page, struct range word) {
    return &page->guarded[low_bits(word.start, PAGE_BITS) >> WORD_BITS];
}

static unsigned bytes_of(struct range word) {
    return ((1U << word.bytes) - 1) << low_bits(word.start, WORD_BITS);
}

static bool excludes(const struct guarded *earlier, uintptr_t lock, bool is_shared) {
    if (earlier->lock_count > MOST_LOCKS) return true;
    for (size_t i = 0; i < earlier->lock_count; i++) {
        if (earlier->locks[i].lock == lock && !(is_shared && earlier->locks[i].is_shared))
            return true;
    }
    return false;
}

static bool is_safe_beside(const struct access *access, const struct guarded *earlier) {
    if (access->use == READS && earlier->use == READS) return true;
    if (access->is_atomic && earlier->is_atomic) return true;
    for (size_t i = 0; i < hbck_locks.count; i++) {
        const struct held_lock *held = &hbck_locks.items[i];
        /* A lock that is held around both accesses does not keep them apart. */
        if (moment_of(earlier->access) <= held->since &&
            excludes(earlier, held->lock, held->hold == SHARED))
            return true;
    }
    /* What is set up under a lock may be read after it. A later write will still meet this read. */
    return access->use == READS && excludes(earlier, hbck_order.last_lock, true);
}

void hbck_test_guarded(const struct access *access, const struct page *page, struct range part) {
    while (part.bytes) {
        const struct range word = take_part(&part, WORD_BITS);
        for (const struct guarded *earlier = *list_at(page, word); earlier;
             earlier = earlier->next) {
            const char *function = NULL;
            if (earlier->bytes & bytes_of(word) && !is_safe_beside(access, earlier) &&
                hbck_relation(moment_of(earlier->access), word.start, &function) == OVERLAPS)
                hbck_report_race(function, instruction_of(earlier->access), earlier->use, access);
        }
    }
}

static bool is_alike(const struct guarded *a, const struct guarded *b) {
    if (a->use != b->use || a->is_atomic != b->is_atomic || a->bytes != b->bytes ||
        a->lock_count != b->lock_count)
        return false;
    for (size_t i = 0; i < a->lock_count && i < MOST_LOCKS; i++) {
        if (a->locks[i].lock != b->locks[i].lock || a->locks[i].is_shared != b->locks[i].is_shared)
            return false;
    }
    return true;
}

static void add_to_list(struct guarded **link, struct guarded own, uintptr_t address) {
    for (size_t length = 1; *link && length < MOST_PER_WORD && !is_alike(*link, &own); length++)
        link = &(*link)->next;
    const char *function = NULL;
    if (!*link) {
        *link = hbck_allocate(1, sizeof **link);
    } else if (is_alike(*link, &own) &&
               hbck_relation(moment_of((*link)->access), address, &function) != APART) {
        return;
    }
    own.next = (*link)->next;
    **link = own;
}

void hbck_add_guarded(const struct access *access, struct page *page, struct range part,
                      stamp own) {
    if (!page->guarded)
        page->guarded = hbck_allocate(PAGE_BYTES / WORD_BYTES, sizeof(struct guarded *));
    struct guarded entry = {.access = own,
                            .use = access->use,
                            .is_atomic = access->is_atomic,
                            .lock_count = hbck_locks.count};
    for (size_t i = 0; i < hbck_locks.count && i < MOST_LOCKS; i++) {
        entry.locks[i].lock = hbck_locks.items[i].lock;
        entry.locks[i].is_shared = hbck_locks.items[i].hold == SHARED;
    }
    while (part.bytes) {
        const struct range word = take_part(&part, WORD_BITS);
        entry.bytes = bytes_of(word);
        add_to_list(list_at(page, word), entry, word.start);
    }
}

void hbck_forget_guarded(const struct page *page, struct range part) {
    while (part.bytes) {
        const struct range word = take_part(&part, WORD_BITS);
        for (struct guarded **link = list_at(page, word); *link;) {
            struct guarded *entry = *link;
            entry->bytes &= ~bytes_of(word);
            if (entry->bytes) {
                link = &entry->next;
            } else {
                *link = entry->next;
                hbck_release(entry);
            }
        }
    }
}

bool hbck_has_guarded(struct range range) {
    while (range.bytes) {
        struct range part = take_part(&range, PAGE_BITS);
        const struct page *page = known_page(part.start);
        while (page && page->guarded && part.bytes) {
            if (*list_at(page, take_part(&part, WORD_BITS))) return true;
        }
    }
    return false;
}
