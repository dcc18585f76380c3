/* A beat finds the workspaces as the innermost frame has them, and a task needs them as the
 * outermost had. So the frames under a *limit* get a snapshot as they make their calls.
 *
 * Calls near the root are rare and those further in are not, so the limit sets the cost. It falls
 * whenever a snapshot cannot be paid for or is not needed, and rises while beats find nothing to
 * promote. Time pays, which bounds the copying to a small share of the work. */
#include "strands/snapshots.h"

#include "memory/memory.h"
#include "platform/settings.h"
#include "strands/workspaces.h"

#include <string.h>

enum {
    MOST_SNAPSHOTS = 16,
    ENOUGH_SNAPSHOTS = 4, /* one that goes unused with this many under it is not taken again */
    /* Costs are in bytes copied. */
    COST_OF_ANY_SNAPSHOT = 256,
    NANOSECONDS_PER_BYTE = 6,
    FIRST_ALLOWANCE = 3 * KIB,
    LARGEST_FREE_SNAPSHOT = 64 * KIB,
};

/* The outermost comes first. Entries past the count may have a copy to use again. */
struct snapshots {
    unsigned count;
    struct snapshot {
        size_t slot;
        struct copy *copy;
    } all[MOST_SNAPSHOTS];
};

static size_t cost_of(const struct strand *strand) {
    return add_sizes(hbrt_copy_size(strand->call), COST_OF_ANY_SNAPSHOT);
}

/* Then no time pays for anything. */
static bool is_counting(const struct strand *strand) {
    return !(strand->machine->hbrt_traits & HBRT_HEARTBEAT) ||
           (strand->pace->started && strand->pace->beat < 0);
}

void hbrt_place_mark(struct strand *strand) {
    const size_t limit = smaller(strand->snapshot_limit, strand->capacity);
    strand->marked.hbrt_mark = limit ? (hbrt_address)strand->frames + limit : 0;
}

static void set_limit(struct strand *strand, size_t limit) {
    strand->snapshot_limit = limit;
    strand->untidy = true;
    hbrt_place_mark(strand);
}

void hbrt_start_snapshots(struct strand *strand) {
    strand->snapshot_reach = 0;
    strand->allowance = FIRST_ALLOWANCE;
    set_limit(strand, SIZE_MAX);
}

void hbrt_use_workspaces(hbrt_strand *abi, hbrt_workspace *all, unsigned count) {
    struct strand *strand = strand_of(abi);
    for (unsigned i = 0; i < count; i++) {
        if (all[i].hbrt_bytes == HBRT_UNKNOWN_SIZE) return;
    }
    strand->call->workspaces = all;
    strand->call->workspace_count = count;
    strand->untidy = true;
    /* A call that has not yet read the clock is likely to be too short to need any. */
    if (is_counting(strand) ||
        (strand->pace->started && (strand->call->profiled || hbrt_worker_count() > 1)))
        hbrt_start_snapshots(strand);
}

void hbrt_use_flags(hbrt_strand *abi, const hbrt_flag *all, unsigned count) {
    struct strand *strand = strand_of(abi);
    strand->call->flags = all;
    strand->call->flag_count = count;
    strand->untidy = true;
}

void hbrt_earn_snapshots(struct strand *strand, uint64_t nanoseconds) {
    const size_t cost = cost_of(strand);
    const size_t most = cost < SIZE_MAX / MOST_SNAPSHOTS ? cost * MOST_SNAPSHOTS : cost;
    const size_t earned = (size_t)(nanoseconds / NANOSECONDS_PER_BYTE);
    strand->allowance = smaller(add_sizes(strand->allowance, earned), most);
}

void hbrt_want_snapshots(struct strand *strand) {
    const size_t frame = strand->machine->hbrt_frame_size;
    const size_t floor = strand->open ? strand->open->slot + frame : 0;
    const size_t raised = add_sizes(larger(strand->snapshot_limit, floor), strand->snapshot_reach);
    set_limit(strand, is_counting(strand) ? SIZE_MAX : raised);
    strand->snapshot_reach = larger(smaller(2 * strand->snapshot_reach, strand->capacity), frame);
}

/* Those from `first` up to `end` are dropped, and keep their copies for later use. */
static void drop(struct snapshots *snapshots, unsigned first, unsigned end) {
    for (unsigned i = end; i < snapshots->count; i++) {
        const struct snapshot dropped = snapshots->all[i - (end - first)];
        snapshots->all[i - (end - first)] = snapshots->all[i];
        snapshots->all[i] = dropped;
    }
    snapshots->count -= end - first;
}

static unsigned count_under(const struct snapshots *snapshots, size_t slot) {
    unsigned count = 0;
    while (count < snapshots->count && snapshots->all[count].slot < slot) count++;
    return count;
}

static bool pay(struct strand *strand) {
    const size_t cost = cost_of(strand);
    if (is_counting(strand) || (strand->passes_on && cost <= LARGEST_FREE_SNAPSHOT)) return true;
    if (strand->allowance < cost) return false;
    strand->allowance -= cost;
    return true;
}

static bool add_snapshot(struct strand *strand, size_t slot) {
    if (!strand->snapshots) {
        strand->snapshots = hbrt_allocate(sizeof *strand->snapshots, OPTIONAL);
        if (!strand->snapshots) return false;
        memset(strand->snapshots, 0, sizeof *strand->snapshots);
    }
    struct snapshots *snapshots = strand->snapshots;
    const unsigned under = count_under(snapshots, slot);
    const bool went_unused = under < snapshots->count;
    snapshots->count = under;
    /* Those under the cursor will not be promoted before they make another call. */
    drop(snapshots, 0, count_under(snapshots, strand->cursor));
    if (snapshots->count >= (went_unused ? ENOUGH_SNAPSHOTS : MOST_SNAPSHOTS) || !pay(strand) ||
        hbrt_has_stray_pointer(strand->call, strand->copy))
        return false;
    struct snapshot *added = &snapshots->all[snapshots->count];
    if (!added->copy) added->copy = hbrt_make_copy(strand->call);
    if (!added->copy) return false;
    hbrt_copy_workspaces(strand->call, added->copy, strand->copy);
    added->slot = slot;
    snapshots->count++;
    return true;
}

void hbrt_take_snapshot(hbrt_strand *abi, const void *frame) {
    struct strand *strand = strand_of(abi);
    const size_t slot = slot_of(strand, frame);
    strand->snapshot_reach = 0;
    if (!add_snapshot(strand, slot)) set_limit(strand, slot);
}

struct copy *hbrt_copy_for_task(struct strand *strand, size_t slot, bool is_last_use) {
    struct snapshots *snapshots = strand->snapshots;
    const unsigned index = snapshots ? count_under(snapshots, slot) : 0;
    if (!snapshots || index == snapshots->count || snapshots->all[index].slot != slot) return NULL;
    struct copy *copy = snapshots->all[index].copy;
    if (is_last_use) {
        snapshots->all[index].copy = NULL;
        drop(snapshots, 0, index + 1);
        return copy;
    }
    struct copy *second = pay(strand) ? hbrt_make_copy(strand->call) : NULL;
    if (second) hbrt_copy_workspaces(strand->call, second, copy);
    return second;
}

void hbrt_free_snapshots(struct strand *strand) {
    strand->marked.hbrt_mark = 0;
    strand->snapshot_limit = strand->snapshot_reach = strand->allowance = 0;
    if (!strand->snapshots) return;
    for (unsigned i = 0; i < MOST_SNAPSHOTS; i++) hbrt_free_copy(strand->snapshots->all[i].copy);
    hbrt_release(strand->snapshots, sizeof *strand->snapshots);
    strand->snapshots = NULL;
}
