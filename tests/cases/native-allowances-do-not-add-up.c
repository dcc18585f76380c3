// expect: same
// fires: native
// Each level goes 100 calls deep and then comes back through a pointer that hbgen cannot follow.
// Sixty allowances would not fit the stack.
#include <hbgen.h>
#include <stdio.h>
#include <stdlib.h>

static unsigned total;
static int levels_left = 60;
static int again(const void *a, const void *b);

HB_ITERATIVE static unsigned descend(int depth) {
    volatile unsigned padding[16] = {(unsigned)depth};
    if (depth) return descend(depth - 1) * 3 + padding[0];
    int pair[2] = {1, 2};
    if (levels_left-- > 0) (void)!bsearch(pair, pair + 1, 1, sizeof *pair, again);
    return 1;
}

static int again(const void *a, const void *b) {
    total = total * 7 + descend(100);
    return a != b;
}

int main(void) {
    const unsigned result = descend(100);
    printf("%u %u\n", result, total);
}
