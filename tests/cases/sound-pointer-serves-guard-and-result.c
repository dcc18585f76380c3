// expect: same
// The pointer is read for the result, and only mentioned in the guard.
#include <hbgen.h>
#include <stdio.h>
static const char *in[4096];
HB_PARALLEL static long f(const char **out, const char *const *seen, int lo, int hi, int all) {
    if (hi - lo == 1) {
        out[lo] = &"abc"[lo % 3];
        return 0;
    }
    int mid = (lo + hi) / 2;
    long a = f(out, seen, lo, mid, all), b = 0;
    const char *last = seen[mid - 1];
    if (all | !last) b = f(out, seen, mid, hi, all);
    return a + b + (last ? *last : 0);
}
int main(void) { printf("%ld\n", f(in, in, 0, 4096, 1)); }
