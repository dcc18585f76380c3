// expect: parallel
#include <hbgen.h>
#include "trees.h"

HB_PARALLEL static void sum(const node *n, long *total) {
    if (!n) return;
    *total += n->v;
    sum(n->bs[0], total);
    sum(n->bs[1], total);
}

static long answer;

int main(void) { ON_EACH_SHAPE((sum(t, &answer), answer)) }
