/* Strands between uses. */
#ifndef HBRT_SPARES_H
#define HBRT_SPARES_H

#include "strands/frames.h"
#include "strands/locals.h"
#include "strands/log.h"
#include "strands/snapshots.h"

/* Readies a strand that has run to its end for any other machine, and returns what is bulky. */
static inline void tidy_strand(struct strand *strand) {
    hbrt_empty_frames(strand);
    if (strand->locals) hbrt_empty_locals(strand);
    if (strand->kept_storage) hbrt_free_kept_storage(strand, 0);
    hbrt_free_snapshots(strand);
    strand->copy = NULL;
    strand->cursor = 0; /* a machine without a heartbeat never lowers it */
    strand->abi.hbrt_prefetch = strand->marked.hbrt_wants_loop = 0;
    strand->marked.hbrt_is_on_chain = strand->is_deep = false;
    strand->untidy = false;
}

void hbrt_free_stacks(struct strand *strand);

/* Each thread keeps a few strands for its tasks. */
struct spares {
    struct strand *first;
    size_t count;
};

extern _Thread_local struct spares *hbrt_this_spares HBRT_FAST_TLS;

/* Taking one needs hbrt_ensure_spare first. */
bool hbrt_ensure_spare(struct spares *spares);
struct strand *hbrt_take_spare(struct spares *spares);
void hbrt_recycle(struct spares *spares, struct strand *strand);
void hbrt_free_spares(struct spares *spares);

#endif
