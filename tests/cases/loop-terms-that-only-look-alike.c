// expect: same
// flags: -Wno-unknown-warning-option -Wno-implicit-const-int-float-conversion
// Constants of another type or width, and an open _Generic, are no repeats of each other.
#include "trees.h"
#include <hbgen.h>

__extension__ typedef unsigned __int128 huge;

static long by_type(int count) {
    long sum = 0;
    HB_FOR (int i = 0; i < count; i++) {
        const double m = i % 3 - 1.0;
        sum = sum + (m > -1) + (m > -1ul);
    }
    return sum;
}

static long by_high_bits(int count) {
    huge sum = 0;
    HB_FOR (int i = 0; i < count; i++) {
        const huge m = (unsigned)i % 3;
        sum = sum + m * ((huge)1 << 64) + m * ((huge)1 << 65);
    }
    return (long)(sum >> 64);
}

static long by_selector(int count) {
    long sum = 0;
    HB_FOR (int i = 0; i < count; i++) {
        const long m = i % 9;
        sum = sum + _Generic(m, long: m * 2, default: m) + _Generic(i, long: m * 2, default: m);
    }
    return sum;
}

int main(void) { printf("%ld %ld %ld\n", by_type(3000), by_high_bits(3000), by_selector(3000)); }
