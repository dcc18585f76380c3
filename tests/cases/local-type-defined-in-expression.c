// expect: iterative
#include <hbgen.h>
#include "trees.h"

static uint64_t first_of(const void *pair) { return (uint64_t)*(const int *)pair; }

HB_ITERATIVE static uint64_t walk(int n) {
    if (!n) return 1;
    const void *pair = &(struct { int a, b; }){n, 2};
    const uint64_t below = walk(n - 1);
    return mix(below, first_of(pair));
}

int main(void) { print_number(walk(20000)); }
