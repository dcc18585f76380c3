// expect: serial given to the other
// The first call writes through 'mid', and the second reads through it.
#include <hbgen.h>
#include <stdio.h>
#include <stdlib.h>
enum { W = 64 };
HB_PARALLEL static void advance(unsigned *out, const unsigned *in, int steps) {
    if (steps == 1) {
        for (int i = 0; i < W; i++) out[i] = in[i] * 5 + 2 * in[(i + 1) % W] + 1;
        return;
    }
    unsigned *mid = calloc(W, sizeof *mid);
    advance(mid, in, steps / 2);
    advance(out, mid, steps - steps / 2);
    free(mid);
}
int main(void) {
    static unsigned a[W], b[W];
    for (int i = 0; i < W; i++) a[i] = i * i + 1;
    advance(b, a, 100001);
    for (int i = 0; i < W; i++) a[0] = a[0] * 31 + b[i];
    printf("%u\n", a[0]);
}
