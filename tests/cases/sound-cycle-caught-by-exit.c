// expect: same
// The graph has a cycle, and the program ends because a call comes back to its caller's node.
#include <hbgen.h>
#include "trees.h"

HB_PARALLEL static int check(node *n) {
    if (!n) return 0;
    if (n->v < 0) {
        puts("cycle");
        exit(0);
    }
    n->v = -1 - check(n->bs[0]);
    return check(n->bs[1]) + 1;
}

int main(void) {
    node *root = leaf();
    root->bs[0] = irregular(500);
    root->bs[1] = leaf();
    root->bs[1]->bs[1] = root;
    check(root);
}
