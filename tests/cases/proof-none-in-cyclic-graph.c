// expect: serial may touch
// The depth ends the recursion, so the second call can come back to the node and only read it.
#include <hbgen.h>
#include "trees.h"

HB_PARALLEL static int spin(node *n, int depth) {
    if (!depth) return n->v;
    if (depth > 1) {
        int left = spin(n->bs[0], depth - 1);
        return left;
    }
    n->v = spin(n->bs[0], 0) + 1;
    return spin(n->bs[1], 0) * 3;
}

int main(void) {
    node *a = leaf(), *b = leaf();
    a->bs[0] = b;
    a->bs[1] = b->bs[1] = b->bs[0] = a;
    const int first = spin(a, 1);
    printf("%d %d\n", first, spin(a, 2));
}
