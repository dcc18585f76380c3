/* The state of the calls that a thread makes. */
#ifndef HBRT_ROOTS_H
#define HBRT_ROOTS_H

#include "memory/memory.h"
#include "strands/strand.h"

/* All that a call needs, left ready for the next call so that a short one has little to set up. */
struct root {
    struct strand strand;
    struct call call;
    struct pace pace;
    const volatile uintptr_t *anchor; /* a word in hbrt_call's C frame; null while idle */
    uintptr_t token; /* what that word holds while the call lives; no other root's */
    unsigned traits; /* a copy: the machine of an abandoned call may be unloaded */
    struct root *next_idle;
    struct root *next, **link;
};

/* Frames on their way from the C stack to a strand. */
struct spill {
    char *frames;
    size_t size, capacity;
};

/* One for each call in progress, and some ready for the next. All zeros is a valid start. */
struct roots {
    struct root *idle;
    struct root *all; /* the newest first */
    size_t count;
    size_t count_at_next_sweep;
    uintptr_t last_token;
    struct spill spill;
    struct exit *const *exit; /* &hbrt_this_exit: a second thread-local would slow a short call */
};

extern _Thread_local struct roots *hbrt_this_roots HBRT_FAST_TLS;

/* For a call that will stand on `anchor`, when no root is idle. Returns false if memory is short.
 */
bool hbrt_add_idle_root(struct roots *roots, const volatile uintptr_t *anchor);

static inline void make_idle(struct roots *roots, struct root *root) {
    root->anchor = NULL;
    root->next_idle = roots->idle;
    roots->idle = root;
}

/* In place of make_idle, for a root that its call has left untidy. */
void hbrt_retire_root(struct root *root);

/* Frees the roots of this thread's calls that longjmp has left. */
void hbrt_reclaim_abandoned(enum sweep sweep);

/* Whether this thread has made a call that is in progress, and whose machine has these traits. */
bool hbrt_is_in_call(unsigned traits);

/* Whether it has made two. */
bool hbrt_has_nested_calls(void);

void hbrt_free_roots(struct roots *roots);

#endif
