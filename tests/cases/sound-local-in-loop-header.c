// expect: same
// A local of the header is not an iteration's own.
#include <hbgen.h>
#include <stdio.h>
static unsigned next(unsigned *s) { return *s = *s * 1103515245u + 12345; }
HB_PARALLEL static unsigned long f(int d, unsigned s, unsigned n) {
    if (!d) return s >> 8;
    unsigned long t = 0;
    for (unsigned i = 0, seed = s; i < n; i++) {
        unsigned r = next(&seed);
        t += f(d - 1, r + i * (r >> 9), n);
    }
    return t;
}
int main(void) { printf("%ld\n", (long)(f(3, 1, 24))); }
