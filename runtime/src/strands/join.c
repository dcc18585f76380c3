/* Promotion and joining. A join never waits: whoever ends a segment counts it off, the owner parks
 * its strand if it is not the last, and the last to arrive carries on with the owner's strand.
 *
 * A strand changes threads only at a join, so that is where errno is put away and taken out. */
#include "strands/join.h"

#include "effects/turns.h"
#include "memory/memory.h"
#include "observation/profile.h"
#include "observation/trace.h"
#include "scheduler/scheduler.h"
#include "strands/beat.h"
#include "strands/cursor.h"
#include "strands/frames.h"
#include "strands/log.h"
#include "strands/observed.h"
#include "strands/roots.h"
#include "strands/spares.h"

#include <errno.h>
#include <string.h>

/* Enough for a result or two, so that most segments allocate no log. */
enum { LEAST_LOG = 32 };

struct join {
    atomic_size_t pending; /* segments that have not ended */
    struct strand *owner;
    struct segment first; /* the owner's own; last, as its log and the joined frame follow */
};

static size_t first_chunk_size(const hbrt_machine *machine) {
    return larger(machine->hbrt_frame_size, LEAST_LOG);
}

static size_t task_size(const hbrt_machine *machine) {
    return sizeof(struct segment) + first_chunk_size(machine);
}

static size_t join_size(const hbrt_machine *machine) {
    return sizeof(struct join) + first_chunk_size(machine) + machine->hbrt_frame_size;
}

static char *joined_frame(const struct join *join) { return join->first.first_chunk.end; }

static void init_segment(struct segment *segment, struct join *join, size_t log_size) {
    char *log = (char *)(segment + 1);
    *segment = (struct segment){
        .join = join,
        .last_chunk = &segment->first_chunk,
        .first_chunk = {.start = log, .top = log, .end = log + log_size},
    };
}

static void open_segment(struct strand *strand, struct segment *segment, size_t slot) {
    hbrt_save_segment(strand);
    segment->outer = strand->open;
    segment->slot = slot;
    strand->open = segment;
    hbrt_load_segment(strand);
}

static void push_frame(struct strand *strand, const void *frame) {
    strand->cursor = depth_of(strand);
    strand->abi.hbrt_top = strand->frames + strand->cursor;
    memcpy(strand->abi.hbrt_top, frame, strand->machine->hbrt_frame_size);
}

/* Null unless the call takes turns. */
static struct stretch *current_stretch(const struct strand *strand) {
    return strand->open ? strand->open->stretch : strand->call->stretch;
}

/* ---- Running ---- */

static _Thread_local uintptr_t stack_base HBRT_FAST_TLS;

size_t hbrt_stack_in_use(void) {
    const uintptr_t top = (uintptr_t)__builtin_frame_address(0);
    return stack_base ? larger(stack_base, top) - smaller(stack_base, top) : 0;
}

static void run(struct strand *strand, struct pace *pace, uint64_t span) {
    const bool is_base = strand->call->stretch && !stack_base;
    if (is_base) stack_base = (uintptr_t)__builtin_frame_address(0);
    strand->pace = pace;
    hbrt_resume_pace(strand);
    if (strand->call->observed) {
        hbrt_run_observed(strand, span);
    } else {
        strand->machine->hbrt_run(&strand->abi);
    }
    if (is_base) stack_base = 0;
}

static void push_task(struct strand *strand, struct segment *task) {
    push_frame(strand, task->first_chunk.start);
    open_segment(strand, task, strand->cursor);
    hbrt_this_branch = &task->branch;
    if (task->stretch) hbrt_begin_stretch(task->stretch);
    errno = 0;
}

void hbrt_run_segment(struct job *job, struct pace *pace) {
    struct segment *task = (struct segment *)job;
    const hbrt_machine *machine = job->call->machine;
    struct strand *strand = hbrt_take_spare(hbrt_this_spares);
    strand->call = job->call;
    start_strand(strand, machine);
    strand->abi.hbrt_top = strand->frames - machine->hbrt_frame_size;
    hbrt_this_place.ahead_since = 0; /* looking for this job was not running ahead */
    push_task(strand, task);
    run(strand, pace, task->span);
    hbrt_carry_on(strand);
}

/* ---- Promotion ---- */

static bool open_join(struct strand *strand, const void *frame, hbrt_kind joined) {
    const hbrt_machine *machine = strand->machine;
    struct join *join = hbrt_allocate(join_size(machine), OPTIONAL);
    if (!join) return false;
    struct stretch *own = current_stretch(strand);
    struct stretch *first = own ? hbrt_make_stretch(own->turns) : NULL;
    if (own && !first) {
        hbrt_release(join, join_size(machine));
        return false;
    }
    if (own) hbrt_split_stretch(own, first);
    atomic_init(&join->pending, 1);
    join->owner = strand;
    init_segment(&join->first, join, first_chunk_size(machine));
    join->first.stretch = first;
    open_branch(&join->first.branch, false);
    memcpy(joined_frame(join), frame, machine->hbrt_frame_size);
    memcpy(joined_frame(join), &joined, sizeof joined);
    open_segment(strand, &join->first, slot_of(strand, frame));
    return true;
}

/* The first test spares the second a system call, to see whether this very call is alive. */
static bool takes_turns(const hbrt_machine *machine) {
    return (machine->hbrt_traits & HBRT_TAKES_TURNS) || hbrt_is_in_call(HBRT_TAKES_TURNS);
}

/* For the task of a call that takes turns. Null if memory is short. This thread may have to run the
 * task when no other can, so it must not find itself without a strand then. */
static struct stretch *make_task_stretch(struct call *call) {
    if (!call->stretch && !hbrt_open_turns(call)) return NULL;
    return hbrt_ensure_spare(hbrt_this_spares) ? hbrt_make_stretch(call->stretch->turns) : NULL;
}

int hbrt_promote(hbrt_strand *abi, void *frame, hbrt_kind joined, const void *task_frame, int loop,
                 hbrt_index last) {
    struct strand *strand = strand_of(abi);
    const hbrt_machine *machine = strand->machine;
    if (!strand->call->caller) {
        if (!hbrt_share_call(strand->call, machine, takes_turns(machine))) return 0;
        strand->untidy = true;
    }
    struct segment *task = hbrt_can_submit() ? hbrt_allocate(task_size(machine), OPTIONAL) : NULL;
    if (!task) return 0;
    const bool has_join = strand->open && strand->open->slot == slot_of(strand, frame);
    const bool is_ordered = strand->call->branch.takes_turns;
    struct stretch *stretch = is_ordered ? make_task_stretch(strand->call) : NULL;
    if ((is_ordered && !stretch) || (!has_join && !open_join(strand, frame, joined))) {
        if (stretch) hbrt_discard_stretch(stretch);
        hbrt_release(task, task_size(machine));
        return 0;
    }

    struct segment *open = strand->open;
    init_segment(task, open->join, first_chunk_size(machine));
    memcpy(task->first_chunk.start, task_frame, machine->hbrt_frame_size);
    task->job = (struct job){.call = strand->call};
    split_branch(&open->branch, &task->branch);
    task->stretch = stretch;
    if (stretch) hbrt_add_stretch(open->stretch, stretch, &task->job);
    task->last_loop = open->last_loop;
    task->last_index = open->last_index;
    open->last_loop = abi->hbrt_last_loop = loop;
    open->last_index = abi->hbrt_last_index = last;

    count(PROMOTIONS, 1);
    if (strand->call->observed) {
        task->span = hbrt_span_so_far();
        hbrt_trace_instant("promote");
    }
    /* Relaxed: the open segment keeps the count above zero, and the push publishes the task. */
    atomic_fetch_add_explicit(&open->join->pending, 1, memory_order_relaxed);
    hbrt_submit(&task->job);
    if (stretch) hbrt_wake_helper(open->stretch);
    return 1;
}

/* ---- Joining ---- */

/* Counts one segment off, and returns whether it was the last. */
static bool arrive(struct join *join) {
    hbrt_note_handing_over(join);
    /* Release: its log, its effects and a parked strand. Acquire: the last sees everyone's. */
    return atomic_fetch_sub_explicit(&join->pending, 1, memory_order_acq_rel) == 1;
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
    if (join->first.stretch) hbrt_begin_stretch(current_stretch(owner));
    errno = last_error(join);
    push_frame(owner, joined_frame(join));
    hbrt_plant_barrier(owner);
    hbrt_rewind_logs(owner, &join->first);
    return owner;
}

int hbrt_join(hbrt_strand *abi, void *top) {
    struct strand *strand = strand_of(abi);
    struct segment *ended = strand->open;
    abi->hbrt_top = top;
    hbrt_save_segment(strand);
    strand->open = ended->outer;
    strand->ended = ended;
    hbrt_load_segment(strand);
    end_branch(&ended->branch);
    if (ended->stretch) hbrt_end_stretch(ended->stretch);
    ended->error = errno;

    /* All else is left to hbrt_carry_on, when the machine has let go of the strand. */
    struct join *join = ended->join;
    if (join->owner != strand || strand->call->observed) return 0;
    /* Acquire: as in arrive. Only this segment is left, so nobody can raise the count again. */
    if (atomic_load_explicit(&join->pending, memory_order_acquire) != 1) return 0;
    hbrt_resume_pace(begin_replay(join));
    return 1;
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
    arrive(join); /* for the segment that has ended; the task is still pending */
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

void hbrt_carry_on(struct strand *strand) {
    struct pace *pace = strand->pace;
    while (strand->ended) {
        struct join *join = strand->ended->join;
        if (join->owner == strand) {
            const struct segment *task = take_back_task(strand, join);
            if (task) {
                run(strand, pace, task->span);
                continue;
            }
            hbrt_compact_frames(strand);
        } else {
            hbrt_recycle(hbrt_this_spares, strand);
        }
        if (!arrive(join)) return;
        strand = begin_replay(join);
        run(strand, pace, strand->call->observed ? longest_span(join) : 0);
    }
    if (strand->call->stretch) hbrt_finish_turns(strand->call);
    strand->call->error = errno;
    hbrt_end_call(strand->call);
}

void hbrt_end_replay(hbrt_strand *abi) {
    struct strand *strand = strand_of(abi);
    struct join *join = strand->replayed->join;
    for (struct segment *task = next_segment(&join->first); task;) {
        struct segment *next = next_segment(task);
        hbrt_free_log(task);
        hbrt_release(task, task_size(strand->machine));
        task = next;
    }
    hbrt_free_log(&join->first);
    hbrt_release(join, join_size(strand->machine));
}
