/* A segment is one of the pieces that promotion cuts an activation into. */
#ifndef HBRT_SEGMENT_H
#define HBRT_SEGMENT_H

#include "scheduler/job.h"

struct log_chunk {
    struct log_chunk *next;
    char *start, *top, *end; /* `top` is stale while the strand is writing here */
};

/* Only the thread that runs a segment touches it, until the join's last arrival takes them all. */
struct segment {
    struct job job; /* first, so that the two pointers convert */
    struct join *join;
    struct branch branch;
    struct stretch *stretch; /* outside its own joins; null unless the call takes turns */
    struct segment *outer;   /* the segment that was open on the strand before this one */
    size_t slot;
    hbrt_index last_index;
    int last_loop;
    int error;     /* errno at its end */
    uint64_t span; /* when profiling: the critical path up to its start, and later to its end */
    struct storage *storage;
    struct log_chunk *last_chunk;
    struct log_chunk first_chunk; /* lies behind the segment, where a task's frame waits at first */
};

/* In source order. */
static inline struct segment *next_segment(const struct segment *segment) {
    char *next = (char *)segment->branch.next;
    return next ? (struct segment *)(next - offsetof(struct segment, branch)) : NULL;
}

#endif
