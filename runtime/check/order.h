/* Which earlier work might overlap the present.
 *
 * Each call or iteration that overlaps gets the next *moment*, and all that it does itself bears
 * that one. When it ends, its moments and its descendants' form a *span*, which lasts until its
 * parent syncs or ends. So the spans are a sorted stack, and an earlier access might overlap the
 * present just if its moment lies in one. */
#ifndef HBRT_CHECK_ORDER_H
#define HBRT_CHECK_ORDER_H

#include "checker.h"

typedef uint64_t moment;

/* What shared effects put in order, in a call that takes turns and in the others inside it. */
struct turn {
    bool is_taken;
    moment awaited;       /* all before it has ended */
    moment before_effect; /* all before it has ended by the time of the effect in hand */
    unsigned effects;     /* in hand */
};

/* A call of a machine from outside. */
struct call {
    struct call *outer, *inner; /* an inner one is kept for reuse */
    const hbrt_machine *machine;
    hbrt_strand *strand;
    struct range frames;
    uintptr_t stack_base; /* the C stack under it would be each thread's own */
    size_t scopes;        /* that were open before it */
    bool may_overlap;
    struct turn *turn, own_turn;
    struct workspaces *workspaces;
    const struct call *with_workspaces;      /* the innermost, which may be itself */
    size_t late_from, late_to;               /* the spans that late code follows */
    moment before_late, awaited_before_late; /* the first is zero unless late code is running */
};

struct span {
    moment start, end;
    const struct call *call;
};

/* What the start of a call or an iteration has put aside. */
struct scope {
    moment now, awaited;
    size_t first_span, activation_span;
    uintptr_t last_lock;
    unsigned loop; /* zero in a call */
    bool overlaps;
};

struct order {
    moment now, latest;
    STACK_OF(struct span) spans;
    uintptr_t stack_base; /* the innermost call's */
    struct call *call, *outermost;
    STACK_OF(struct scope) scopes;
    size_t first_span, activation_span; /* of the innermost scope, and of the innermost call's */
    uintptr_t last_lock;                /* that was released on the way here */
};

extern PER_THREAD struct order hbck_order;

/* A quick test that lets most accesses pass. */
static inline bool may_overlap_now(moment then) {
    const size_t count = hbck_order.spans.count;
    return count && then < hbck_order.spans.items[count - 1].end &&
           then >= hbck_order.spans.items[0].start;
}

/* After that test. Null if there is none. */
static inline const struct span *span_around(moment then) {
    const struct span *low = hbck_order.spans.items;
    size_t count = hbck_order.spans.count;
    if (then < low->end) return low;
    if (then >= low[count - 1].start) return &low[count - 1];
    for (; count > 1; count -= count / 2) low += then >= low[count / 2].start ? count / 2 : 0;
    return then < low->end ? low : NULL;
}

enum relation {
    APART,      /* in time, or because each branch would have that memory for itself */
    APART_HERE, /* only because the present code is late, or a shared effect */
    OVERLAPS
};

/* Sets `function` to the name of the one whose calls overlap. */
enum relation hbck_relation(moment then, uintptr_t address, const char **function);

/* The first is called unwatched. The second goes back to watching the outer call, if any. */
struct call *hbck_open_call(const hbrt_machine *machine);
void hbck_close_call(void);

/* Closes the calls that longjmp has left, as code that runs at `stack` shows. */
void hbck_unwind_calls(uintptr_t stack);

HBRT_INLINE struct call *current_call(void) {
    if (HBRT_UNLIKELY(STACK_HERE > hbck_order.stack_base)) hbck_unwind_calls(STACK_HERE);
    return hbck_order.call;
}

#endif
