// expect: parallel
// explain: waits for its turn
// flags: -D_DEFAULT_SOURCE
#include "trees.h"
#include <hbgen.h>

HB_PARALLEL static void walk(node *n) {
    if (!n) return;
    if (n->v % 8 == 0) n->v = (int)a64l(l64a(n->v * 1000));
    walk(n->bs[0]);
    walk(n->bs[1]);
}

int main(void) {
    node *tree = irregular(4000);
    walk(tree);
    print_number(digest(tree));
}
