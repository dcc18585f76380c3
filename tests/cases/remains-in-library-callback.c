// expect: same 'qsort' may call 'compare' back
#include <hbgen.h>
#include "trees.h"

static int height(node *n);
static int compare(const void *a, const void *b) { return height(*(node *const *)a) - height(*(node *const *)b); }

HB_ITERATIVE static int height(node *n) {
    if (!n) return 0;
    qsort(n->bs, 2, sizeof n->bs[0], compare); // diagnosed here
    return height(n->bs[1]) + 1;
}

int main(void) { print_number((uint64_t)height(irregular(30))); }
