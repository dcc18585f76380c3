// expect: same
// The read reaches the result through a second local, so the promise does not cover it.
#include <hbgen.h>
#include <stdio.h>
static long in[4096];
HB_PARALLEL static long f(long *out, const long *seen, int lo, int hi, long carry) {
    if (hi - lo == 1) {
        out[lo] = lo + 1;
        return 0;
    }
    int mid = (lo + hi) / 2;
    long a = f(out, seen, lo, mid, carry), b;
    long last = seen[mid - 1];
    long twice = 2 * last;
    if (carry)
        b = f(out, seen, mid, hi, twice);
    else
        b = f(out, seen, mid, hi, 0);
    return a + b + twice;
}
int main(void) { printf("%ld\n", f(in, in, 0, 4096, 0)); }
