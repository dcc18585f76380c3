#include "search_kernels.h"

#include <hbgen.h>
#include <stdlib.h>

unsigned long lost_effects;
static unsigned long ticket;

static unsigned long spin(unsigned long x) {
    while (x) x = trespass(x);
    return x;
}

static unsigned long first_of(const unsigned long *numbers) { return trespass(numbers[0]); }

HB_SEARCH unsigned long hit_before_trap(enum trap trap, enum role role, unsigned long id) {
    if (role == BEFORE_THE_HIT) return may_hit() ? HIT : hit_before_trap(trap, role, id);
    if (role == PAST_THE_HIT) {
        lost_effects++;
        if (trap >= NESTED_PARALLEL || trap == SLOW_OUTSIDE_CODE) return call_outside(trap);
        if (trap == ENDLESS_LOOP) return spin(id);
        trespass(id);
        if (trap == A_WAIT) return ++ticket;
        if (trap == AN_EXIT) exit(3);
        if (trap == ENDLESS_DEPTH) return (3 * hit_before_trap(trap, role, id + 1)) ^ id;
        if (trap == ENDLESS_LOCALS) {
            const unsigned long bulk[64] = {id};
            const unsigned long deeper = hit_before_trap(trap, role, id + 1);
            return deeper ^ first_of(bulk);
        }
        if (id >> 40) return 0;
    }
    for (unsigned long child = 0; child < 3; child++) {
        const enum role part = role == ROOT && child == 0 ? BEFORE_THE_HIT : PAST_THE_HIT;
        const unsigned long hit = hit_before_trap(trap, part, (3 * id) + child);
        if (hit) return hit;
    }
    return 0;
}

HB_SEARCH unsigned long hit_before_endless_log(enum role role, const bool skips[2]) {
    if (role == BEFORE_THE_HIT) return may_hit() ? HIT : hit_before_endless_log(role, skips);
    for (unsigned long child = 0; child != (unsigned long)-1; child++) {
        if (skips[child > 0]) continue;
        const unsigned long hit = hit_before_endless_log(BEFORE_THE_HIT, skips);
        if (hit) return hit;
    }
    return 0;
}

HB_PARALLEL unsigned long spread(unsigned long x, int depth) {
    return depth ? spread(x + 1, depth - 1) ^ (3 * spread(x * 5, depth - 1)) : trespass(x);
}

HB_ITERATIVE unsigned long sink(unsigned long x) {
    unsigned long bulk[8192];
    bulk[0] = x;
    if (!first_of(bulk)) return 0;
    const unsigned long deeper = sink(x + 1);
    return deeper ^ first_of(bulk);
}

HB_PARALLEL void fold(unsigned long *hash, unsigned long x, int depth) {
    if (depth == 0) {
        const unsigned long value = trespass(x);
        *hash = (*hash * 31) + value;
        return;
    }
    fold(hash, x + 1, depth - 1);
    fold(hash, x * 5, depth - 1);
}

HB_PARALLEL unsigned long number(unsigned long *next, int depth) {
    if (depth == 0) return trespass(++*next);
    return number(next, depth - 1) ^ (3 * number(next, depth - 1));
}

HB_SEARCH bool seek(unsigned long x, int depth) {
    if (depth == 0) return trespass(x) == 0;
    return seek(x | 1, depth - 1) || seek(x | 2, depth - 1) || seek(x | 4, depth - 1);
}

HB_PARALLEL void report_leaves(unsigned *last_leaf, unsigned low, unsigned high) {
    HB_WORKSPACE(last_leaf, 1);
    if (high - low == 1) {
        last_leaf[0] = low;
        HB_ORDERED report_leaf(last_leaf);
        return;
    }
    report_leaves(last_leaf, low, (low + high) / 2);
    report_leaves(last_leaf, (low + high) / 2, high);
}

HB_SEARCH unsigned long exit_at_depth(int depth) {
    if (depth == 0) exit(4);
    return exit_at_depth(depth - 1) || exit_at_depth(depth / 2);
}
