// expect: same
// One statement both moves on to the next child and reads what only the test makes safe.
#include "trees.h"
#include <hbgen.h>

// A node without an array is invalid.
HB_SEARCH static long validate(const wide *w) {
    long size = 0;
    for (int i = 0; i < w->count;) {
        if (validate(&w->children[i]) < 0) return -1;
        size += w->children[i++].children[0].v;
    }
    for (const wide *hidden = w->children ? NULL : w->first; hidden; hidden = hidden->next)
        validate(hidden);
    return w->children ? size : -1;
}

int main(void) {
    for (int round = 0; round < 8; round++) {
        wide *root = calloc(1, sizeof *root);
        wide *other = calloc(1, sizeof *other);
        grow(root, 2, 40);
        grow(other, 3, 500);
        if (round) root->children[round * 5] = (wide){.first = other->first};
        print_number((uint64_t)validate(root));
    }
}
