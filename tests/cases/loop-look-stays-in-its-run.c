// expect: parallel
// fires: walk
// A beat looks past leaves for a call worth a task. The items beyond its run may be gone by then.
#include "trees.h"
#include <hbgen.h>

// bs[0] is the first child, bs[1] the next sibling.
HB_PARALLEL static uint64_t destroy(node *n) {
    uint64_t hash = (uint64_t)n->v;
    if (!n->bs[0]) {
        free(n);
        return hash;
    }
    for (node *child = n->bs[0], *next; child && (next = child->bs[1], 1); child = next)
        hash = mix(hash, destroy(child));
    free(n);
    return hash;
}

int main(void) {
    for (int round = 0; round < 8; round++) {
        node *root = leaf();
        root->bs[0] = chain(10000, 1);
        for (node *child = root->bs[0]; child; child = child->bs[1]) {
            if (child->v < 20) child->bs[0] = chain(3, 1);
        }
        print_number(destroy(root));
    }
}
