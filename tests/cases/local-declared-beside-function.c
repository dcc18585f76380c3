// expect: iterative
#include <hbgen.h>
#include "trees.h"

HB_ITERATIVE static long walk(const node *n) {
    if (!n) return 1;
    long scaled(long), left = walk(n->bs[0]);
    const long right = walk(n->bs[1]);
    return (scaled(left) + right + n->v) % 100003;
}

long scaled(long x) { return x * 3; }

int main(void) { ON_EACH_SHAPE(walk(t)) }
