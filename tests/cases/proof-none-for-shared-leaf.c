// expect: serial
// Both children are one leaf, which only the second call writes.
#include <hbgen.h>
#include "trees.h"

HB_PARALLEL static int touch(node *n, int depth, int writes) {
    if (!depth) return writes ? ++n->v : 0;
    int left = touch(n->bs[0], depth - 1, 0);
    int seen = n->bs[0]->v;
    return left + seen * 7 + touch(n->bs[1], depth - 1, 1);
}

int main(void) {
    node *root = leaf();
    root->bs[0] = root->bs[1] = leaf();
    printf("%d\n", touch(root, 1, 0));
}
