// expect: parallel
// Iterations meet in a bin that a conversion, a hash or a remainder picks.
#include <hbgen.h>
#include <stdio.h>

static double by_size[10], by_hash[16];

static unsigned scramble(unsigned i) { return i * 2654435761U; }

static void fill(unsigned count) {
    HB_FOR (unsigned i = 0; i < count; i++) {
        const double x = scramble(i) / 4294967296.0;
        by_size[(int)(x * 10)] += x;
        by_hash[scramble(i) >> 28] = by_hash[scramble(i) >> 28] / 2 + x;
    }
}

static unsigned last_of_blocks(unsigned count) {
    unsigned last[3000] = {0};
    HB_FOR (unsigned i = 0; i < count; i++) last[i - i % 50] = scramble(i);
    unsigned hash = 0;
    for (unsigned i = 0; i < count; i++) hash = hash * 31 + last[i];
    return hash;
}

int main(void) {
    fill(3000);
    printf("%a %a %a %u\n", by_size[0], by_size[9], by_hash[5], last_of_blocks(3000));
}
