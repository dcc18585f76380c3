// expect: parallel
// A call that came back to its caller's node would recurse for ever.
#include <hbgen.h>
#include "trees.h"

HB_PARALLEL static node *prune(node *n) {
    if (n->bs[0]) n->bs[0] = prune(n->bs[0]);
    if (n->bs[1]) n->bs[1] = prune(n->bs[1]);
    return n->bs[0] || n->bs[1] || n->v > 50 ? n : NULL;
}

int main(void) { print_number(digest(prune(irregular(20000)))); }
