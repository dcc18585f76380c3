// expect: same
// The loop does not start at 0.
#include <hbgen.h>
#include <stdio.h>
HB_PARALLEL static long f(int d) {
    if (!d) return 1;
    long s = 0;
    for (int i = 0, first = i++; i < 4; i++) s += f(d - 1) + first + i;
    return s;
}
int main(void) { printf("%ld\n", (long)(f(7))); }
