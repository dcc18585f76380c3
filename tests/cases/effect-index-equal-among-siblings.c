// expect: parallel
#include <hbgen.h>
#include "trees.h"

// The place varies with the depth, but siblings have the same depth.
HB_PARALLEL static void widths(const node *n, unsigned *counts, unsigned depth) {
    if (!n) return;
    counts[depth]++;
    widths(n->bs[0], counts, depth + 1);
    widths(n->bs[1], counts, depth + 1);
}

static unsigned levels[20000];

int main(void) { ON_EACH_SHAPE((widths(t, levels, 0), levels[9])) }
