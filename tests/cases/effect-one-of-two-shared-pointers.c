// expect: parallel
#include <hbgen.h>
#include "trees.h"

HB_PARALLEL static void count(const node *n, long *even, long *odd) {
    if (!n) return;
    long *counter = n->v & 1 ? odd : even;
    ++*counter;
    count(n->bs[0], even, odd);
    count(n->bs[1], even, odd);
}

int main(void) { long even = 0, odd = 0; ON_EACH_SHAPE((count(t, &even, &odd), even * 3 + odd)) }
