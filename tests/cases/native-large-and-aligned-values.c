// expect: same
// explain: not native: .*its result is over-aligned
// explain: not native: .*its locals are large
#include <hbgen.h>
#include "trees.h"

typedef struct {
    _Alignas(32) uint64_t hash;
} aligned;

typedef struct {
    long cells[6000];
} large;

HB_PARALLEL static aligned fold(const node *n) {
    if (!n) return (aligned){1};
    return (aligned){mix(fold(n->bs[0]).hash, fold(n->bs[1]).hash) + (uint64_t)n->v};
}

static large pattern;

__attribute__((noinline)) static large make(long value) {
    pattern.cells[3] = value;
    return pattern;
}

HB_ITERATIVE static uint64_t with_temporary(const node *n) {
    if (!n) return 0;
    return with_temporary(n->bs[0]) * 3 + with_temporary(n->bs[1]) + (uint64_t)make(n->v).cells[3];
}

int main(void) {
    const node *t = irregular(2000);
    print_number(fold(t).hash);
    print_number(with_temporary(t));
}
