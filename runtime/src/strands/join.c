/* Running and joining. A join never waits: whoever ends a segment counts it off, the owner parks
 * its strand if it is not the last, and the last to arrive carries on with the owner's strand.
 *
 * A strand changes threads only at a join, so that is where errno is put away and taken out. */
#include "strands/join.h"

#include "effects/exits.h"
#include "effects/turns.h"
#include "observation/profile.h"
#include "scheduler/scheduler.h"
#include "strands/beat.h"
#include "strands/cursor.h"
#include "strands/frames.h"
#include "strands/log.h"
#include "strands/observed.h"
#include "strands/roots.h"
#include "strands/snapshots.h"
#include "strands/spares.h"
#include "strands/steps.h"
#include "strands/workspaces.h"

#include <errno.h>
#include <string.h>

static void push_frame(struct strand *strand, const void *frame) {
    strand->cursor = depth_of(strand);
    strand->abi.hbrt_top = strand->frames + strand->cursor;
    memcpy(strand->abi.hbrt_top, frame, strand->machine->hbrt_frame_size);
}

static void end_segment(struct strand *strand) {
    struct segment *ended = strand->open;
    hbrt_save_segment(strand);
    strand->open = ended->outer;
    strand->ended = ended;
    strand->passes_on = false;
    hbrt_load_segment(strand);
    end_branch(&ended->branch);
    if (ended->stretch) hbrt_end_stretch(ended->stretch);
    ended->error = errno;
}

/* ---- Running ---- */

/* An abandoned strand goes through all its joins, innermost first, and runs nothing in between.
 * This takes it as far as the next. */
static void unwind(struct strand *strand) {
    strand->ended = NULL;
    strand->has_barrier = false;
    if (strand->replayed && !strand->replayed->join->has_steps) hbrt_end_replay(&strand->abi);
    if ((strand->replayed && !hbrt_leave_step(strand, false)) || !strand->open) return;
    strand->abi.hbrt_top = strand->frames + strand->open->slot - strand->machine->hbrt_frame_size;
    end_segment(strand);
}

static void run_machine(struct strand *strand, uint64_t span) {
    hbrt_resume_pace(strand);
    if (strand->call->observed) {
        hbrt_run_observed(strand, span);
    } else {
        strand->machine->hbrt_run(&strand->abi);
    }
}

/* The jump has passed over any serial call that this thread made after the one with this token.
 * Its frames may be large, and a later call on another thread could not get them back. */
static void free_calls_since(uintptr_t token) {
    const uintptr_t calls = hbrt_this_roots->last_token - token;
    bool is_any_left = false;
    for (struct root *root = hbrt_this_roots->all; root && calls > 0; root = root->next) {
        if (!root->anchor || root->token - token - 1 >= calls) continue; /* tokens may wrap */
        root->strand.failed = true;
        is_any_left = true;
    }
    if (is_any_left) hbrt_reclaim_abandoned(THOROUGH);
}

static void run_with_exit(struct strand *strand, uint64_t span) {
    struct exit exit;
    struct exit *const outer = hbrt_this_exit;
    const uintptr_t last_token = hbrt_this_roots->last_token;
    struct aliases aliases;
    hbrt_aim_aliases(&aliases, strand->call, strand->copy);
    if (sigsetjmp(exit.point, 0) == 0) {
        hbrt_this_exit = &exit;
        hbrt_leave_if_abandoned();
        run_machine(strand, span);
    } else {
        hbrt_suspend_stopwatch();
        free_calls_since(last_token);
        unwind(strand);
    }
    hbrt_this_exit = outer;
    hbrt_restore_aliases(&aliases);
}

void hbrt_run_first(struct strand *strand, uint64_t span) {
    (hbrt_this_exit ? run_with_exit : run_machine)(strand, span);
}

static _Thread_local uintptr_t stack_base HBRT_FAST_TLS;

size_t hbrt_stack_in_use(void) {
    const uintptr_t top = (uintptr_t)__builtin_frame_address(0);
    return stack_base ? larger(stack_base, top) - smaller(stack_base, top) : 0;
}

static void run(struct strand *strand, struct pace *pace, uint64_t span) {
    const bool is_base = strand->call->stretch && !stack_base;
    if (is_base) stack_base = (uintptr_t)__builtin_frame_address(0);
    strand->pace = pace;
    (strand->call->stretch ? run_with_exit : run_machine)(strand, span);
    if (is_base) stack_base = 0;
}

static void push_task(struct strand *strand, struct segment *task) {
    push_frame(strand, task->first_chunk.start);
    hbrt_open_segment(strand, task, strand->cursor);
    hbrt_this_branch = &task->branch;
    if (task->stretch) {
        task->stretch->copy = strand->copy;
        hbrt_begin_stretch(task->stretch);
    }
    errno = 0;
}

/* Work that the serial program is surer to do goes before a guess. */
static struct segment *earliest_task(struct segment *task) {
    if (!task->stretch || !task->stretch->is_guess) return task;
    struct job *earlier =
        hbrt_can_submit() ? hbrt_steal_job(hbrt_job_precedes_in_call, task->stretch) : NULL;
    if (!earlier) return task;
    hbrt_submit(&task->job);
    return (struct segment *)earlier;
}

void hbrt_run_segment(struct job *job, struct pace *pace) {
    struct segment *task = earliest_task((struct segment *)job);
    const hbrt_machine *machine = task->job.call->machine;
    struct strand *strand = hbrt_take_spare(hbrt_this_spares);
    strand->call = task->job.call;
    start_strand(strand, machine);
    strand->abi.hbrt_top = strand->frames - machine->hbrt_frame_size;
    strand->passes_on = task->unpaid_steps > 0;
    strand->copy = task->copy;
    if (task->copy) hbrt_start_snapshots(strand);
    hbrt_this_place.ahead_since = 0; /* looking for this job was not running ahead */
    push_task(strand, task);
    run(strand, pace, task->span);
    hbrt_carry_on(strand);
}

/* ---- Joining ---- */

/* Counts an ended segment off, and returns whether it was the last of its join. */
static bool arrive(struct segment *segment) {
    hbrt_note_handing_over(segment->join);
    /* Release: its log, its effects and a parked strand. Acquire: the last passes everyone's on. */
    while (atomic_fetch_sub_explicit(&segment->pending, 1, memory_order_acq_rel) == 1) {
        segment = segment->maker;
        if (!segment) return true;
    }
    return false;
}

/* Whether it would be the last. If so, no segment is left that could raise a count again. */
static bool is_alone(const struct segment *segment) {
    /* Acquire: as in arrive. */
    while (segment && atomic_load_explicit(&segment->pending, memory_order_acquire) == 1) {
        segment = segment->maker;
    }
    return segment == NULL;
}

/* A task starts with zero, so any other value is one that it set. */
static int last_error(const struct join *join) {
    int error = join->first.error;
    for (const struct segment *task = next_segment(&join->first); task; task = next_segment(task)) {
        if (task->error != 0) error = task->error;
    }
    return error;
}

static struct strand *begin_replay(struct join *join) {
    hbrt_note_taking_over(join);
    hbrt_this_branch = join->first.branch.parent;
    struct strand *owner = join->owner;
    owner->ended = NULL;
    push_frame(owner, joined_frame(join));
    hbrt_plant_barrier(owner);
    if (join->has_steps) {
        hbrt_begin_steps(owner, join);
        return owner;
    }
    if (join->first.stretch) hbrt_begin_stretch(current_stretch(owner));
    errno = last_error(join);
    hbrt_rewind_logs(owner, &join->first);
    return owner;
}

static int go_on(struct strand *strand) {
    hbrt_leave_if_abandoned();
    hbrt_resume_pace(strand);
    return 1;
}

int hbrt_join(hbrt_strand *abi, void *top) {
    struct strand *strand = strand_of(abi);
    abi->hbrt_top = top;
    end_segment(strand);

    /* All else is left to hbrt_carry_on, when the machine has let go of the strand. */
    struct join *join = strand->ended->join;
    if (join->owner != strand || strand->call->observed) return 0;
    if (!join->has_steps && !is_alone(strand->ended)) return 0;
    return go_on(begin_replay(join));
}

int hbrt_next_step(hbrt_strand *abi, void *top, int is_wanted) {
    struct strand *strand = strand_of(abi);
    abi->hbrt_top = top;
    if (!hbrt_leave_step(strand, is_wanted != 0)) return 0;
    if (strand->call->profiled && strand->replayed) hbrt_raise_span(strand->replayed->span);
    return go_on(strand);
}

/* A task of this join that nobody stole runs on the owner's strand, which then need not park. */
static struct segment *take_back_task(struct strand *owner, struct join *join) {
    struct job *job = hbrt_take_back(owner->call);
    if (!job) return NULL;
    struct segment *task = (struct segment *)job;
    if (task->join != join) {
        hbrt_submit(job);
        return NULL;
    }
    arrive(owner->ended); /* not the last, since the task is still pending */
    push_task(owner, task);
    return task;
}

static uint64_t longest_span(const struct join *join) {
    uint64_t span = 0;
    for (const struct segment *segment = &join->first; segment; segment = next_segment(segment)) {
        if (segment->span > span) span = segment->span;
    }
    return span;
}

/* These run whichever strand goes on, and return it; or null if this thread has no more to do. */

static struct strand *await_step(struct strand *owner, struct pace *pace) {
    const uint64_t span = owner->awaited->join->span;
    while (!hbrt_take_step(owner)) {
        hbrt_compact_frames(owner);
        if (hbrt_park_for_step(owner)) return NULL;
    }
    const struct segment *step = owner->replayed;
    run(owner, pace, step && step->span > span ? step->span : span);
    return owner;
}

static struct strand *after_step(struct strand *strand, struct pace *pace) {
    struct segment *step = strand->ended;
    if (step->join->owner == strand) {
        run(begin_replay(step->join), pace, step->span);
        return strand;
    }
    hbrt_recycle(hbrt_this_spares, strand);
    struct strand *owner = hbrt_end_step(step);
    return owner ? await_step(owner, pace) : NULL;
}

static struct strand *after_segment(struct strand *strand, struct pace *pace) {
    struct segment *ended = strand->ended;
    struct join *join = ended->join;
    if (join->has_steps) return after_step(strand, pace);
    if (join->owner == strand) {
        const struct segment *task = take_back_task(strand, join);
        if (task) {
            run(strand, pace, task->span);
            return strand;
        }
        hbrt_compact_frames(strand);
    } else {
        hbrt_recycle(hbrt_this_spares, strand);
    }
    if (!arrive(ended)) return NULL;
    strand = begin_replay(join);
    run(strand, pace, strand->call->observed ? longest_span(join) : 0);
    return strand;
}

void hbrt_carry_on(struct strand *strand) {
    struct pace *pace = strand->pace;
    while (strand->awaited || strand->ended) {
        strand = (strand->awaited ? await_step : after_segment)(strand, pace);
        if (!strand) return;
    }
    if (strand->call->stretch) hbrt_finish_turns(strand->call);
    strand->call->error = errno;
    hbrt_end_call(strand->call);
}
