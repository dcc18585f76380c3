// expect: parallel
// A message on an error path of a helper.
#include <hbgen.h>
#include <stdio.h>
static long weigh(long i) {
    if (i < 0) {
        fprintf(stderr, "bad index %ld\n", i);
        return 0;
    }
    return i * i % 7;
}
HB_PARALLEL static long total(long lo, long hi) {
    if (hi - lo == 1) return weigh(lo);
    return total(lo, (lo + hi) / 2) + total((lo + hi) / 2, hi);
}
int main(void) { printf("%ld\n", total(0, 1 << 22)); }
