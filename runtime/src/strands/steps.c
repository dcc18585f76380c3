/* The steps of a join form a chain: each is spawned by the one before it. The owner replays a step
 * as soon as that has ended, and parks if the next has not.
 *
 * Before each step lies a *gate*: a stretch in which the replay runs, and which ends only if the
 * replay wants that step. So the turn never reaches a step that the serial program would not make.
 * If the replay does not want it, it marks all from there to the join's end as abandoned, awaits
 * those steps in the same way, and drops what they held back. Abandoned work thus never outlives
 * the frame that started it. tests/runtime/models/steps.pml checks all this. */
#include "strands/steps.h"

#include "effects/turns.h"
#include "scheduler/scheduler.h"
#include "strands/log.h"
#include "strands/workspaces.h"

#include <errno.h>

static void replay(struct strand *owner, struct segment *step) {
    const struct segment *next = next_segment(step);
    hbrt_rewind_logs(owner, step);
    if (next) next->gate->copy = owner->copy; /* not that of the step which made the gate */
    hbrt_begin_stretch(next ? next->gate : current_stretch(owner));
}

/* As the call has left them: the replay may go on to take its move back. */
static void compare_flags(const struct strand *owner, struct segment *step) {
    const struct segment *next = next_segment(step);
    step->join->has_new_flags =
        next && next->copy && !hbrt_has_flags_of(owner->call, owner->copy, next->copy);
}

void hbrt_begin_steps(struct strand *owner, struct join *join) {
    replay(owner, &join->first);
    compare_flags(owner, &join->first);
    errno = join->first.error;
}

/* Relaxed: a loop reads it until it sees the change. */
static void count_abandoning(int change) {
    __atomic_fetch_add(&hbrt_joins_abandoning, (unsigned)change, __ATOMIC_RELAXED);
}

static void end_abandoning(struct strand *owner, struct join *join) {
    struct stretch *gate = next_segment(owner->replayed)->gate;
    count_abandoning(-1);
    hbrt_drop_stretches(gate, current_stretch(owner));
    hbrt_begin_stretch(gate);
    errno = join->error;
    hbrt_end_stretch(gate);
    hbrt_begin_stretch(current_stretch(owner));
    hbrt_end_replay(&owner->abi);
}

static bool has_ended(struct segment *step) {
    /* Acquire: pairs with hbrt_end_step. */
    if (atomic_load_explicit(&step->state, memory_order_acquire) != STEP_ENDED) return false;
    hbrt_note_taking_over(step);
    return true;
}

bool hbrt_take_step(struct strand *owner) {
    struct segment *step = owner->awaited;
    struct join *join = step->join;
    while (step && has_ended(step) && join->is_abandoning) step = next_segment(step);
    owner->awaited = step;
    if (step && (join->is_abandoning || !has_ended(step))) return false;
    owner->awaited = NULL;
    hbrt_this_branch = join->first.branch.parent;
    if (!step) {
        end_abandoning(owner, join);
        return true;
    }
    replay(owner, step);
    /* One that was cut short has left its workspaces in any state. */
    if (step->copy && !hbrt_is_abandoned())
        hbrt_take_over_workspaces(owner->call, owner->copy, step->copy);
    hbrt_free_copy(step->copy);
    step->copy = NULL;
    compare_flags(owner, step);
    errno = step->error ? step->error : join->error;
    return true;
}

/* Returns whether the step was still in this thread's deque, and so will now never start. */
static bool withdraw_step(const struct strand *owner, struct segment *step) {
    struct job *job = hbrt_take_back(owner->call);
    if (job != &step->job) {
        if (job) hbrt_submit(job);
        return false;
    }
    atomic_store_explicit(&step->state, STEP_ENDED, memory_order_relaxed); /* no one else has it */
    return true;
}

bool hbrt_leave_step(struct strand *owner, bool wants_next) {
    struct join *join = owner->replayed->join;
    struct segment *next = next_segment(owner->replayed);
    if (!next) {
        hbrt_end_replay(&owner->abi);
        return true;
    }
    if (join->has_new_flags) wants_next = false;
    /* The serial code does a step that nobody took with no copying. Profiles and tests run it. */
    const bool runs_every_step = owner->call->observed || owner->pace->beat < 0;
    const bool is_withdrawn = (!wants_next || !runs_every_step) && withdraw_step(owner, next);
    join->is_abandoning = !wants_next || is_withdrawn;
    if (join->is_abandoning) {
        hbrt_abandon_stretches(next->gate, current_stretch(owner));
        count_abandoning(1);
    } else {
        hbrt_end_stretch(next->gate);
    }
    join->error = errno;
    hbrt_this_branch = NULL;
    owner->awaited = next;
    return hbrt_take_step(owner);
}

bool hbrt_park_for_step(struct strand *owner) {
    struct segment *step = owner->awaited;
    enum step_state running = STEP_RUNNING;
    hbrt_note_handing_over(step);
    /* Release: the parked strand. Whoever goes on acquires the step in has_ended. */
    return atomic_compare_exchange_strong_explicit(&step->state, &running, STEP_AWAITED,
                                                   memory_order_release, memory_order_relaxed);
}

struct strand *hbrt_end_step(struct segment *step) {
    struct strand *owner = step->join->owner;
    hbrt_note_handing_over(step);
    /* Release: its log, its workspaces and its `next`. Acquire: the parked strand. */
    if (atomic_exchange_explicit(&step->state, STEP_ENDED, memory_order_acq_rel) != STEP_AWAITED)
        return NULL;
    hbrt_note_taking_over(step);
    return owner;
}

int hbrt_is_replaying(const hbrt_strand *abi) {
    return ((const struct strand *)abi)->replayed != NULL;
}
