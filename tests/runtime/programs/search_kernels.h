/* Searches for test_search.py, and the outside code that they call. */
#ifndef SEARCH_KERNELS_H
#define SEARCH_KERNELS_H

#include <stdbool.h>

/* What lies past the hit. The serial program comes to none of it. */
enum trap {
    ENDLESS_TREE,
    ENDLESS_LOOP,
    SLOW_OUTSIDE_CODE,
    A_WAIT,
    AN_EXIT,
    ENDLESS_DEPTH,
    ENDLESS_LOCALS,
    ENDLESS_LOG,
    NESTED_PARALLEL,
    NESTED_ITERATIVE,
    NESTED_TURNS,
    NESTED_WAITS,
    NESTED_SEARCH,
    NESTED_IN_A_HELD_EFFECT,
    EXIT_IN_A_HELD_EFFECT,
    TRAPS
};

enum role { ROOT, BEFORE_THE_HIT, PAST_THE_HIT };
enum { HIT = 7 };

/* ---- In search.c ---- */

/* Whether the work past the hit has come far enough. */
bool may_hit(void);

/* For that work. The first returns its argument. */
unsigned long trespass(unsigned long number);
unsigned long call_outside(enum trap trap);
void report_leaf(const unsigned *leaf);

/* ---- In search_kernels.c ---- */

extern unsigned long lost_effects; /* only work past the hit changes it */

unsigned long hit_before_trap(enum trap trap, enum role role, unsigned long id);

/* Its second child comes after a loop that skips as long as `skips` is set. */
unsigned long hit_before_endless_log(enum role role, const bool skips[2]);

/* For call_outside. At a depth of 90, none of them ends. */
unsigned long spread(unsigned long x, int depth);
unsigned long sink(unsigned long x);
void fold(unsigned long *hash, unsigned long x, int depth);
unsigned long number(unsigned long *next, int depth);
bool seek(unsigned long x, int depth);
void report_leaves(unsigned *last_leaf, unsigned low, unsigned high);
unsigned long exit_at_depth(int depth);

#endif
