/* Promotion: a frame gets a join, and the rest of its activation becomes a task. */
#include "effects/bounds.h"
#include "effects/exits.h"
#include "observation/profile.h"
#include "observation/trace.h"
#include "scheduler/scheduler.h"
#include "strands/log.h"
#include "strands/roots.h"
#include "strands/snapshots.h"
#include "strands/spares.h"
#include "strands/workspaces.h"

#include <string.h>

/* A step makes one call, and may end before any beat. So it passes the rest of its frame on at
 * once, this many times for each promotion that a beat has paid for. */
enum { MOST_UNPAID_STEPS = 32 };

enum { WALKS_PER_BEAT = 4 };

struct promotion {
    const void *frame, *task_frame;
    hbrt_kind joined;
    bool is_step, guesses;
};

static bool open_join(struct strand *strand, struct promotion promotion) {
    const hbrt_machine *machine = strand->machine;
    struct join *join = hbrt_make_join(machine);
    if (!join) return false;
    struct stretch *own = current_stretch(strand);
    join->first.stretch = own ? hbrt_make_stretch(own->turns) : NULL;
    if (own && !join->first.stretch) {
        hbrt_free_join(join, machine);
        return false;
    }
    if (own) hbrt_split_stretch(own, join->first.stretch);
    join->owner = strand;
    join->has_steps = promotion.is_step;
    open_branch(&join->first.branch, false);
    memcpy(joined_frame(join), promotion.frame, machine->hbrt_frame_size);
    memcpy(joined_frame(join), &promotion.joined, sizeof promotion.joined);
    hbrt_open_segment(strand, &join->first, slot_of(strand, promotion.frame));
    return true;
}

/* The first test spares the second a system call, to see whether this very call is alive. */
static bool takes_turns(const hbrt_machine *machine) {
    return (machine->hbrt_traits & HBRT_TAKES_TURNS) || hbrt_is_in_call(HBRT_TAKES_TURNS);
}

static bool share(struct strand *strand) {
    if (strand->call->caller) return true;
    /* Nothing would wind this one up if its caller were abandoned. */
    if (hbrt_this_exit && !(strand->machine->hbrt_traits & (HBRT_HEARTBEAT | HBRT_TAKES_TURNS)))
        return false;
    if (!hbrt_share_call(strand->call, strand->machine, takes_turns(strand->machine))) return false;
    strand->untidy = true;
    return true;
}

/* For the task of a call that takes turns. This thread may have to run the task when no other can,
 * so it must not find itself without a strand then. */
static bool make_stretches(struct call *call, struct segment *task, bool is_step) {
    if (!call->stretch) {
        if (!hbrt_open_turns(call)) return false;
        if (call->bound_count) hbrt_publish_bounds(call->stretch);
    }
    if (!hbrt_ensure_spare(hbrt_this_spares)) return false;
    task->stretch = hbrt_make_stretch(call->stretch->turns);
    if (is_step) task->gate = hbrt_make_stretch(call->stretch->turns);
    return task->stretch && (task->gate || !is_step);
}

/* Refused one frame, the machine would offer the next, and the cursor would pass them all. */
static void end_scan(const struct strand *strand) { strand->pace->scan_budget = 0; }

/* Gets all that can fail. */
static struct segment *prepare_task(struct strand *strand, struct promotion promotion) {
    const size_t slot = slot_of(strand, promotion.frame);
    struct copy *copy = NULL;
    if (strand->machine->hbrt_traits & HBRT_HAS_WORKSPACES) {
        copy = hbrt_copy_for_task(strand, slot, promotion.is_step);
        if (!copy) return NULL;
        hbrt_note_flags(strand->call, copy);
    }
    struct segment *task =
        share(strand) && hbrt_can_submit() ? hbrt_make_segment(strand->machine) : NULL;
    if (!task) {
        hbrt_free_copy(copy);
        end_scan(strand);
        return NULL;
    }
    task->copy = copy;
    const bool is_ordered = strand->call->branch.takes_turns;
    const bool has_join = strand->open && strand->open->slot == slot;
    if ((!is_ordered || make_stretches(strand->call, task, promotion.is_step)) &&
        (has_join || open_join(strand, promotion)))
        return task;
    if (task->stretch) hbrt_discard_stretch(task->stretch);
    if (task->gate) hbrt_discard_stretch(task->gate);
    hbrt_free_segment(task, strand->machine);
    end_scan(strand);
    return NULL;
}

static void spawn(struct strand *strand, struct segment *task, struct promotion promotion) {
    struct segment *open = strand->open;
    task->join = open->join;
    task->maker = open;
    task->promoted_on = hbrt_base_of(strand->copy);
    memcpy(task->first_chunk.start, promotion.task_frame, strand->machine->hbrt_frame_size);
    task->job = (struct job){.call = strand->call};
    split_branch(&open->branch, &task->branch);
    if (task->stretch) {
        task->stretch->is_guess = promotion.guesses;
        hbrt_add_stretch(open->stretch, task->gate, task->stretch, &task->job);
    }
    count(PROMOTIONS, 1);
    if (strand->call->observed) {
        task->span = hbrt_span_so_far();
        hbrt_trace_instant("promote");
    }
    /* Relaxed: the open segment keeps the count above zero, and the push publishes the task. */
    atomic_fetch_add_explicit(&open->pending, 1, memory_order_relaxed);
    hbrt_submit(&task->job);
    if (open->stretch) hbrt_wake_helper(open->stretch);
}

/* `skipped` comes off the end that the task inherits, if that is in the same loop. */
static int promote_range(hbrt_strand *abi, struct promotion promotion, int loop, hbrt_index last,
                         hbrt_index skipped) {
    struct strand *strand = strand_of(abi);
    struct segment *task = prepare_task(strand, promotion);
    if (!task) return 0;
    struct segment *open = strand->open;
    task->last_loop = open->last_loop;
    task->last_index = abi->hbrt_last_index - (open->last_loop == loop ? skipped : 0);
    open->last_loop = abi->hbrt_last_loop = loop;
    open->last_index = abi->hbrt_last_index = last;
    spawn(strand, task, promotion);
    return 1;
}

int hbrt_promote(hbrt_strand *abi, void *frame, hbrt_kind joined, const void *task_frame, int loop,
                 hbrt_index last) {
    const struct promotion promotion = {frame, task_frame, joined, .is_step = false};
    return promote_range(abi, promotion, loop, last, 0);
}

int hbrt_promote_run(hbrt_strand *abi, void *frame, hbrt_kind joined, const void *task_frame,
                     int loop, hbrt_index kept) {
    const struct promotion promotion = {frame, task_frame, joined, .is_step = false};
    return promote_range(abi, promotion, loop, kept, kept + 1);
}

/* The iterations take their steps again, so a walk is all overhead, and gets a share of a beat. The
 * run then lasts several beats wherever the body is slow enough to be worth sharing. */
int hbrt_has_time_to_walk(hbrt_strand *abi, hbrt_index steps) {
    struct pace *pace = strand_of(abi)->pace;
    if (pace->beat < 0) return steps < (hbrt_index)-pace->beat;
    const uint64_t now = hbrt_now();
    if (steps == HBRT_SHORTEST_WALK) pace->walk_start = now;
    return now - pace->walk_start < (uint64_t)pace->beat / WALKS_PER_BEAT;
}

int hbrt_promote_step(hbrt_strand *abi, void *frame, hbrt_kind joined, const void *task_frame,
                      int guesses) {
    struct strand *strand = strand_of(abi);
    const struct promotion promotion = {frame, task_frame, joined, true, guesses != 0};
    struct segment *task = prepare_task(strand, promotion);
    if (!task) return 0;
    if (strand->machine->hbrt_traits & HBRT_HEARTBEAT)
        task->unpaid_steps = strand->passes_on ? strand->open->unpaid_steps - 1 : MOST_UNPAID_STEPS;
    spawn(strand, task, promotion);
    return 1;
}
