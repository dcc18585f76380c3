// expect: parallel
#include <hbgen.h>
#include "trees.h"

#define COUNT_ONE count++

static long odd_ones(int n) {
    long count = 0;
    HB_FOR (int i = 0; i < n; i++) {
        if (mix((uint64_t)i, 3) >> 4 & 1) COUNT_ONE;
    }
    return count;
}

int main(void) { printf("%ld\n", odd_ones(5000)); }
