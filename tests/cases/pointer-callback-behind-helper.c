// expect: same may remain
// explain: walk: parallel
// explain-not: apply: parallel
// The helper could lead back to the walk, but is no sibling of the calls that read what it writes.
#include <hbgen.h>
#include "trees.h"

typedef void visitor(node *);
static visitor *volatile hook;
static void push_down(node *n) {
    for (int i = 0; i < 2; i++)
        if (n->bs[i]) n->bs[i]->v = (n->bs[i]->v + n->v * 3) % 1009;
}
static void apply(node *n) { hook(n); }

HB_PARALLEL static void walk(node *n) {
    if (!n) return;
    apply(n);
    walk(n->bs[0]);
    walk(n->bs[1]);
}

int main(void) {
    node *tree = irregular(4000);
    visitor *volatile start = walk;
    hook = push_down;
    start(tree);
    print_number(digest(tree));
}
