// expect: parallel
#include <hbgen.h>
#include "trees.h"

static char last[8];

HB_PARALLEL static void walk(const node *n) {
    if (!n) return;
    memset(last, n->v, sizeof last);
    walk(n->bs[0]);
    walk(n->bs[1]);
}

int main(void) { ON_EACH_SHAPE((walk(t), last[3])) }
