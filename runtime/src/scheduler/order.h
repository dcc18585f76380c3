/* The serial order of the work in progress, as a tree of branches. A shared call is a branch of the
 * one that made it, and a join's segments are branches of the one that opened the join. A branch
 * ends after all of its own, and its siblings last as long as it runs. */
#ifndef HBRT_ORDER_H
#define HBRT_ORDER_H

#include "platform/system.h"

#include <stdatomic.h>

struct branch {
    const struct branch *parent;
    const struct branch *first; /* of its siblings and itself */
    struct branch *next;        /* only its own thread changes this, and not after it has ended */
    atomic_bool ended;
    bool takes_turns; /* its call, or one that encloses that, has HBRT_TAKES_TURNS */
};

/* What this thread is running. Null outside any shared call, and between two segments. */
extern _Thread_local const struct branch *hbrt_this_branch HBRT_FAST_TLS;

/* Makes `branch` the first of a new row under this thread's branch, and enters it. */
static inline void open_branch(struct branch *branch, bool takes_turns) {
    const struct branch *parent = hbrt_this_branch;
    *branch = (struct branch){
        .parent = parent,
        .first = branch,
        .takes_turns = takes_turns || (parent && parent->takes_turns),
    };
    hbrt_this_branch = branch;
}

/* Puts `added` right after `own`, which this thread is running or is beneath. */
static inline void split_branch(struct branch *own, struct branch *added) {
    *added = (struct branch){
        .parent = own->parent,
        .first = own->first,
        .next = own->next,
        .takes_turns = own->takes_turns,
    };
    own->next = added;
}

static inline void end_branch(struct branch *own) {
    hbrt_this_branch = NULL;
    hbrt_note_handing_over(own);
    /* Release: what it did, and its `next`. */
    atomic_store_explicit(&own->ended, true, memory_order_release);
}

/* Whether all that precedes a running branch has ended. Once true it stays so, and their effects
 * are visible. It takes time in proportion to the branch's ancestors and their elder siblings. */
bool hbrt_is_leftmost(const struct branch *branch);

#endif
