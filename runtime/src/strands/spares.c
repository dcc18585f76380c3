#include "strands/spares.h"

#include "memory/memory.h"

enum { MOST_SPARES = 4 };

_Thread_local struct spares *hbrt_this_spares HBRT_FAST_TLS;

void hbrt_free_stacks(struct strand *strand) {
    hbrt_free_frames(strand);
    hbrt_free_locals(strand);
    hbrt_free_kept_storage(strand, 0);
    hbrt_free_snapshots(strand);
}

static void add_spare(struct spares *spares, struct strand *strand) {
    strand->next_spare = spares->first;
    spares->first = strand;
    spares->count++;
}

struct strand *hbrt_take_spare(struct spares *spares) {
    struct strand *strand = spares->first;
    spares->first = strand->next_spare;
    spares->count--;
    return strand;
}

static void destroy(struct strand *strand) {
    hbrt_free_stacks(strand);
    hbrt_release(strand, sizeof *strand);
}

bool hbrt_ensure_spare(struct spares *spares) {
    if (spares->first) return true;
    struct strand *strand = hbrt_allocate(sizeof *strand, ESSENTIAL);
    if (!strand) return false;
    *strand = (struct strand){0};
    if (!hbrt_make_frames(strand)) {
        destroy(strand);
        return false;
    }
    add_spare(spares, strand);
    return true;
}

void hbrt_recycle(struct spares *spares, struct strand *strand) {
    if (spares->count == MOST_SPARES) {
        destroy(strand);
    } else {
        tidy_strand(strand);
        add_spare(spares, strand);
    }
}

void hbrt_free_spares(struct spares *spares) {
    while (spares->first) destroy(hbrt_take_spare(spares));
}
