// expect: parallel
#include <hbgen.h>
#include "trees.h"

HB_PARALLEL static uint64_t relabel(node *n) {
    if (!n) return 1;
    uint64_t left = relabel(n->bs[0]);
    int old = n->v;
    uint64_t right = relabel(n->bs[1]);
    n->v = (int)(left % 100);
    return mix(left, right) + (uint64_t)old;
}

int main(void) { ON_EACH_SHAPE(relabel(t)) }
