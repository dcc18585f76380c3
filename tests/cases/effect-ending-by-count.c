// expect: parallel
// The code after the failure relies on the program's end, which only the count decides.
#include <hbgen.h>
#include <stdio.h>
#include <stdlib.h>
static int failures, tolerated;
static void fail(void) {
    if (failures++ >= tolerated) exit(0);
}
HB_PARALLEL static long scan(int lo, int hi) {
    if (hi - lo > 1) return scan(lo, (lo + hi) / 2) + scan((lo + hi) / 2, hi);
    const int divisor = lo - 30000;
    if (lo % 5000 == 0) printf("at %d, on line %d\n", lo +
                               1, __LINE__);
    if (!divisor) fail();
    return 1000000 / divisor;
}
int main(void) { printf("%ld\n", scan(0, 40000)); }
