/* Whether running ahead pays in one call. A task that must wait at once has done nothing in
 * parallel, and handing the turn to its thread takes time. Each such task doubles a pause between
 * promotions, and one that does get ahead shortens it. All of this is a hint, and so relaxed. */
#ifndef HBRT_PATIENCE_H
#define HBRT_PATIENCE_H

#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>

/* All zeros is a valid start. */
struct patience {
    atomic_uint futile_runs;
    _Atomic uint64_t pause_ends;
};

/* A run that began to be ahead at `since` is over, and did or did not end in a wait. */
void hbrt_judge_run(struct patience *patience, uint64_t since, bool waits);

static inline bool is_pausing(const struct patience *patience, uint64_t now) {
    return now < atomic_load_explicit(&patience->pause_ends, memory_order_relaxed);
}

#endif
