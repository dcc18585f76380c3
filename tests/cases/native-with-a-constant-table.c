// expect: parallel
// options: --no-line
// fires: native
// A constant table may be copied into the native function. Deep chains go on in the loop's copy.
#include "trees.h"
#include <hbgen.h>

HB_PARALLEL static uint64_t weigh(const node *n) {
    static const unsigned weights[2][3] = {{3, 5, 7}, {11, 13, 17}};
    if (!n) return weights[0][1];
    const uint64_t left = weigh(n->bs[0]);
    return mix(left, weigh(n->bs[1])) + weights[n->v % 2][n->v % 3];
}

// Its base case does not use the table, and that must earn no warning.
HB_PARALLEL static long score(const node *n) {
    static const int points[3] = {1, 2, 5};
    if (!n) return 0;
    return points[n->v % 3] + score(n->bs[0]) + score(n->bs[1]);
}

int main(void) {
    printf("%ld\n", score(irregular(5000)));
    printf("%llu\n", (unsigned long long)weigh(irregular(5000)));
    printf("%llu\n", (unsigned long long)weigh(chain(20000, 2)));
    return 0;
}
