// expect: iterative
#include <hbgen.h>
#include "trees.h"

static int calls;
static long size_of_row(void) {
    typedef char row[++calls % 9 + 1];
    return (long)sizeof(row);
}

HB_ITERATIVE static long f(const node *n) {
    if (!n) return 0;
    long left = f(n->bs[0]);
    return left + size_of_row() * n->v + f(n->bs[1]);
}

int main(void) { printf("%ld\n", f(irregular(3000))); }
