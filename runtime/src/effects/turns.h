/* The hand-over of the turn. The design is stated in turns.c. */
#ifndef HBRT_TURNS_H
#define HBRT_TURNS_H

#include "effects/held.h"
#include "effects/patience.h"
#include "scheduler/job.h"

#include <setjmp.h>

/* What a stretch takes over from those that ended before it. */
struct legacy {
    struct held_log log;
    uint64_t span; /* when profiling: the longest at which any of them ended */
};

/* Work that one thread runs without a break in the serial order. */
struct stretch {
    struct turns *turns;
    atomic_bool has_turn; /* changes under the lock */

    atomic_bool is_abandoned; /* likewise */
    bool is_guess;            /* the serial program may not come to it */
    const struct copy *copy;  /* of the workspaces, that it runs on */
    hbrt_view *views;         /* in a call without bounds, all share the blank ones of the last */

    /* These need the lock. */
    struct stretch *previous, *next;
    const struct job *job; /* that will run it; null once it has begun */
    bool ended;
    struct alarm *sleeper;
    bool sleeper_helps;

    struct legacy legacy;   /* while it runs, its thread adds to the log without the lock */
    uint64_t waited_until;  /* when its last wait ended */
    int held_error;         /* what its held effects left in errno... */
    int error_when_applied; /* ...and what errno was in the stretch itself at the time */
};

/* The stretches of one call, and of the calls without the trait that it makes. */
struct turns {
    pthread_mutex_t lock;
    struct call *call;
    struct stretch *enclosing; /* in which the call was made, if in any */
    atomic_size_t helpers;     /* waiters that want a job; relaxed, since it is a hint */
    atomic_size_t sleepers;    /* those of them that may need waking */
    struct patience patience;
    struct stretch last;
    hbrt_view last_views[HBRT_MOST_BOUNDS];
};

/* See exits.h. */
struct exit {
    sigjmp_buf point;
};

/* Where a thread is in the serial order. Without a stretch it has the turn. */
struct place {
    struct stretch *stretch;
    struct stretch *enclosing;
    uint64_t ahead_since; /* 0 unless it has been running ahead */
};

extern _Thread_local struct place hbrt_this_place HBRT_FAST_TLS;

/* See exits.h. Null where this thread cannot be abandoned, or must not leave. */
extern _Thread_local struct exit *hbrt_this_exit HBRT_FAST_TLS;

/* ---- Calls ---- */

/* Gives a shared call its stretch, before its first promotion. Returns false if memory is short. */
bool hbrt_open_turns(struct call *call);

/* When the machine has finished: on its thread, and then on the caller's. */
void hbrt_finish_turns(struct call *call);
void hbrt_close_turns(struct call *call);

/* Puts this thread's branch aside, with its totals closed, for something that has the turn within
 * it. Returns the place to go back to. */
struct place hbrt_leave_place(void);
void hbrt_enter_place(struct place place);

/* ---- Stretches ---- */

/* Null if memory is short. A stretch is freed by ending it, or else by discarding it unused. */
struct stretch *hbrt_make_stretch(struct turns *turns);
void hbrt_discard_stretch(struct stretch *stretch);

/* For a new join: this thread goes on in `first`, and `own` becomes what follows the join. */
void hbrt_split_stretch(struct stretch *own, struct stretch *first);

/* Puts `task` after `own`, with the gate between them if there is one. Once the job is submitted,
 * hbrt_wake_helper follows. */
void hbrt_add_stretch(struct stretch *own, struct stretch *gate, struct stretch *task,
                      const struct job *job);

void hbrt_begin_stretch(struct stretch *stretch);

/* This may run held effects, and leaves in errno what they set. */
void hbrt_end_stretch(struct stretch *stretch);

/* ---- Guesses ---- */

/* Both are for the stretches between the two. This thread leaves the gate, which does not end. Once
 * those stretches have stopped, they are dropped with all that they held back. */
void hbrt_abandon_stretches(struct stretch *gate, const struct stretch *end);
void hbrt_drop_stretches(struct stretch *gate, struct stretch *end);

/* Each is of this thread's stretch, or one that encloses it. */
bool hbrt_is_abandoned(void);
bool hbrt_is_guessing(void);

bool hbrt_is_stretch_abandoned(const struct stretch *stretch);

/* ---- The turn ---- */

bool hbrt_has_turn(const struct stretch *stretch);

/* If the turn has come to this thread's stretch, applies its log and stops being ahead. */
void hbrt_notice_turn(void);

/* Whether a job, which may have been freed, is known to precede the stretch. */
bool hbrt_job_precedes(const struct job *job, const void *stretch);

/* The same, for a stretch that has not begun, and a job of the same call as its own. */
bool hbrt_job_precedes_in_call(const struct job *job, const void *stretch);

/* Until the stretch has the turn or is abandoned, or if it helps, until there may be a job that
 * precedes it. */
void hbrt_sleep_in_line(struct stretch *stretch, bool helps);
void hbrt_wake_helper(const struct stretch *own);

#endif
