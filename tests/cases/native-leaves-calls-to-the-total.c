// expect: parallel
// flags: -fsanitize=signed-integer-overflow -fno-sanitize-recover=all
// explain: the loop makes the rest
// Sizes on both sides of the guard. Without the calls that are left, the partial sums overflow.
#include "trees.h"
#include <hbgen.h>
#include <limits.h>

HB_PARALLEL static int sum(const node *n) { return n ? sum(n->bs[0]) + sum(n->bs[1]) + n->v : 0; }

HB_PARALLEL static int least(const node *n, int bias) {
    if (!n) return 1000;
    const int left = least(n->bs[0], bias + 1), right = least(n->bs[1], bias - 1);
    const int below = left < right ? left : right, own = n->v + bias;
    return own < below ? own : below;
}

HB_PARALLEL static void number(node *n, int depth) {
    n->v = depth;
    if (n->bs[0]) number(n->bs[0], depth + 1);
    if (n->bs[1]) number(n->bs[1], depth + 2);
}

int main(void) {
    for (unsigned size = 1; size < 60000; size *= 6) {
        node *tree = irregular(size), *path = chain(size, 2);
        printf("%d %d %d %d\n", sum(tree), sum(path), least(tree, 0), least(path, 0));
        number(tree, 0);
        number(path, 0);
        printf("%llu %llu\n", (unsigned long long)digest(tree), (unsigned long long)digest(path));
    }
    node *path = chain(20000, 0), *last = path;
    while (last->bs[0]) last = last->bs[0];
    last->v = -INT_MAX;
    path->v = INT_MAX;
    printf("%d\n", sum(path));
    return 0;
}
