// expect: parallel
// Many leaves would end the program, in a helper. The first one in serial order must.
#include <hbgen.h>
#include <assert.h>
#include "trees.h"

static void give_up(long at) {
    printf("stopped at %ld\n", at);
    exit(0);
}

static long weigh(long i) {
    assert(i < 60000);
    if (i > 40000 && i % 97 == 0) give_up(i);
    return i % 7;
}

HB_PARALLEL static long total(long low, long high) {
    if (high - low == 1) return weigh(low);
    return total(low, (low + high) / 2) + total((low + high) / 2, high);
}

int main(void) { printf("%ld\n", total(0, 1 << 16)); }
