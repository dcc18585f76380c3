// expect: same
// The callback has the walk's own type, so the call is tested. It is still no sibling of the
// recursive calls, which read what it writes.
#include <hbgen.h>
#include "trees.h"

typedef void visitor(node *);
static visitor *volatile hook;
static void push_down(node *n) {
    for (int i = 0; i < 2; i++)
        if (n->bs[i]) n->bs[i]->v = (n->bs[i]->v + n->v * 3) % 1009;
}

HB_PARALLEL static void walk(node *n) {
    if (!n) return;
    hook(n);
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
