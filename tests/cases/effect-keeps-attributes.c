// expect: parallel
// explain-not: waits for its turn
// A deferred statement is compiled as its function is, or `step` could not be inlined into it.
#include "trees.h"
#include <hbgen.h>

#ifdef __x86_64__
#define TUNED __attribute__((target("popcnt")))
#else
#define TUNED
#endif

static unsigned own, helped;

TUNED __attribute__((always_inline)) static inline unsigned step(unsigned hash, int v) {
    return hash * 31 + (unsigned)__builtin_popcount(hash ^ (unsigned)v);
}

TUNED static void add(int v) { helped = step(helped, v); }

HB_PARALLEL TUNED static void walk(const node *n) {
    if (!n) return;
    own = step(own, n->v);
    add(n->v + 1);
    walk(n->bs[0]);
    walk(n->bs[1]);
}

int main(void) {
    walk(irregular(4000));
    printf("%u %u\n", own, helped);
}
