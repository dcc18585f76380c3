// expect: parallel
// What works out later calls ahead of time cannot follow a node that alloca has yet to give.
#include "trees.h"
#include <alloca.h>
#include <hbgen.h>

HB_PARALLEL static uint64_t mirrored(const node *n, int is_copy) {
    if (!n) return 1;
    if (is_copy) return mix(mirrored(n->bs[0], 0), mirrored(n->bs[1], 0));
    node *copy = alloca(sizeof *copy);
    copy->bs[0] = n->bs[1];
    copy->bs[1] = n->bs[0];
    return mix(mirrored(copy, 1), (uint64_t)n->v);
}

int main(void) { print_number(mirrored(irregular(4000), 0)); }
