// expect: parallel
// One helper makes every call, and the methods have a shared effect.
#include <hbgen.h>
#include "trees.h"

typedef uint64_t method(const node *);
static method *methods[3];
static uint64_t seen;

static uint64_t send(const node *n) { return n ? methods[(unsigned)n->v % 3](n) : 1; }
HB_PARALLEL static uint64_t both(const node *n) {
    seen = seen * 31 + (uint64_t)n->v;
    const uint64_t left = send(n->bs[0]);
    return mix(left, send(n->bs[1]));
}
HB_PARALLEL static uint64_t again(const node *n) { return both(n) + 1; }

int main(void) {
    methods[0] = methods[1] = both;
    methods[2] = again;
    print_number(send(irregular(4000)));
    print_number(seen);
}
