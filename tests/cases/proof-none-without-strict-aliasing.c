// expect: same
// flags: -fno-strict-aliasing
// explain-not: accumulate:
#include <hbgen.h>
#include "trees.h"

HB_PARALLEL static long stamp(float *cells, const int *bits, int count) {
    if (count == 1) return (long)(*cells = 2);
    long left = stamp(cells, bits, count / 2);
    long right = stamp(cells + count / 2, bits + count / 2, count - count / 2);
    return left + right + (bits[0] >> 28);
}

int main(void) {
    void *block = calloc(5000, 4);
    printf("%ld\n", stamp(block, block, 5000));
}
