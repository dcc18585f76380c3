// expect: parallel
#include <hbgen.h>
#include "trees.h"

static void finish(node *made, node **out) { *out = made; }

HB_PARALLEL static node *copy(const node *n, node **out) {
    if (!n) return NULL;
    node *made = calloc(1, sizeof *made), *unused[2];
    made->v = n->v;
    made->bs[0] = copy(n->bs[0], &unused[0]);
    made->bs[1] = copy(n->bs[1], &unused[1]);
    finish(made, out);
    return made;
}

int main(void) {
    node *root;
    ON_EACH_SHAPE(digest(copy(t, &root)))
}
