// expect: parallel
#include <hbgen.h>
#include "trees.h"

HB_PARALLEL static void number(node *n) {
    static int next;
    if (!n) return;
    n->v = next++;
    number(n->bs[0]);
    number(n->bs[1]);
}

int main(void) { ON_EACH_SHAPE((number(t), digest(t))) }
