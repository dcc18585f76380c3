// expect: same
// The read is no mere part of the guard.
#include <hbgen.h>
#include <stdio.h>
static long in[4096];
HB_PARALLEL static long f(long *out, const long *seen, int lo, int hi, int prune) {
    if (hi - lo == 1) {
        out[lo] = lo + 1;
        return 0;
    }
    int mid = (lo + hi) / 2;
    long a = f(out, seen, lo, mid, prune), b = 0;
    long last = seen[mid - 1];
    long score = last * 3;
    if (prune && score < 0) return a;
    b = f(out, seen, mid, hi, prune);
    return a + b + score;
}
int main(void) { printf("%ld\n", f(in, in, 0, 4096, 0)); }
