// expect: same
// explain-not: overlaps with
// The value goes into an argument, but not into a sibling's.
#include <hbgen.h>
#include "trees.h"

HB_PARALLEL static void f(long *out, const long *in, int count, long carry) {
    if (count == 1) {
        *out += carry + 1;
        return;
    }
    f(out, in, count / 2, carry);
    long last = in[count / 2 - 1];
    f(out + count / 2, in + count / 2, count - count / 2, carry);
    HB_SYNC;
    f(out, in, 1, last % 7);
}

int main(void) {
    static long a[3000];
    f(a, a, 3000, 0);
    printf("%ld %ld\n", a[0], a[1500]);
}
