// expect: parallel
// No later call needs what is read after the test, and only the test makes it safe to read.
#include "trees.h"
#include <hbgen.h>

static long inverses;

// A node of value 0 is invalid, and has no array.
HB_SEARCH static long validate(const wide *w) {
    long size = 0;
    for (const wide *child = w->first; child; child = child->next) {
        const long own = validate(child);
        if (own < 0) return -1;
        const wide copy = child->children[0];
        size += copy.count + child->children[0].v;
        inverses += 1000 / child->v;
        if (size + own > 1000000) return -1;
    }
    return w->v ? size : -1;
}

static void make_valid(wide *w) {
    w->v++;
    for (int i = 0; i < w->count; i++) make_valid(&w->children[i]);
}

int main(void) {
    for (int round = 0; round < 8; round++) {
        wide *root = calloc(1, sizeof *root);
        grow(root, 3, 40);
        wide *spoilt = &root->children[round * 5];
        spoilt->first = NULL;
        grow(spoilt, 3, 500);
        make_valid(root);
        if (round) *spoilt = (wide){.first = spoilt->first, .next = spoilt->next};
        print_number((uint64_t)validate(root));
        print_number((uint64_t)inverses);
    }
}
