// expect: parallel
#include <hbgen.h>
#include "trees.h"

HB_PARALLEL static void tally(const node *n, long *counts) {
    if (!n) return;
    counts[n->v]++;
    tally(n->bs[0], counts);
    tally(n->bs[1], counts);
}

int main(void) {
    long counts[100] = {0};
    ON_EACH_SHAPE((tally(t, counts), counts[7]))
}
