/* A segment is one of the pieces that promotion cuts an activation into. */
#ifndef HBRT_SEGMENT_H
#define HBRT_SEGMENT_H

#include "scheduler/job.h"
#include "strands/workspaces.h"

struct log_chunk {
    struct log_chunk *next;
    char *start, *top, *end; /* `top` is stale while the strand is writing here */
};

struct storage {
    struct storage *next; /* those with a positive slot come first, so a search ends early */
    size_t size;          /* with this header */
    unsigned slot;
    size_t frame_slot; /* of its activation, once it is kept */
    char bytes[];
};

enum step_state { STEP_RUNNING, STEP_AWAITED, STEP_ENDED };

/* Only the thread that runs a segment touches it, until the join's last arrival takes them all. */
struct segment {
    struct job job; /* first, so that the two pointers convert */
    struct join *join;
    /* Each segment counts those that were split from it, so that the pieces of a long loop do not
     * all write one counter. Steps do without. */
    struct segment *maker; /* null in the join's first */
    atomic_size_t pending; /* itself until it ends, and each that it made until that one's is 0 */
    struct branch branch;
    struct stretch *stretch; /* outside its own joins; null unless the call takes turns */
    struct segment *outer;   /* the segment that was open on the strand before this one */
    size_t slot;
    hbrt_index last_index;
    int last_loop;
    int error;         /* errno at its end */
    uint64_t span;     /* when profiling: the critical path up to its start, and later to its end */
    struct copy *copy; /* of the workspaces, for a task */
    struct copy_base promoted_on, ran_on; /* what the pointers in its frame, and in its log, mean */

    /* Of a step that is a task: see steps.c. */
    struct stretch *gate;
    _Atomic enum step_state state;
    unsigned unpaid_steps; /* that may follow it */

    size_t bytes_added; /* as storage and further chunks */
    struct storage *storage;
    struct log_chunk *last_chunk;
    struct log_chunk first_chunk; /* lies behind the segment, where a task's frame waits at first */
};

struct join {
    struct strand *owner;
    bool has_steps;
    bool has_new_flags; /* the call being replayed has changed one since the next step began */

    /* While the replay awaits a step. */
    bool is_abandoning;
    int error;
    uint64_t span;

    struct segment first; /* the owner's own; last, as its log and the joined frame follow */
};

static inline char *joined_frame(const struct join *join) { return join->first.first_chunk.end; }

/* Both return null if memory is short. */
struct segment *hbrt_make_segment(const hbrt_machine *machine);
struct join *hbrt_make_join(const hbrt_machine *machine);

/* The first is for a task that was never given to a join. */
void hbrt_free_segment(struct segment *task, const hbrt_machine *machine);
void hbrt_free_join(struct join *join, const hbrt_machine *machine);

/* In source order. */
static inline struct segment *next_segment(const struct segment *segment) {
    char *next = (char *)segment->branch.next;
    return next ? (struct segment *)(next - offsetof(struct segment, branch)) : NULL;
}

#endif
