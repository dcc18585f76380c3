// expect: same
// A copy of a struct does not read its flexible array.
#include <hbgen.h>
#include <stdio.h>
#include <stdlib.h>
struct B {
    int n;
    long cell[];
};
HB_PARALLEL static long f(struct B *b, int d, long *w) {
    struct B h = *b;
    if (!d) {
        if (w) *w += 1;
        return h.n;
    }
    if (d < 5) return f(b, d - 1, NULL) + f(b, d - 1, d == 1 ? w : w);
    long x = f(b, d - 1, NULL);
    long y = x * b->cell[0];
    long z = f(b, d - 1, w);
    return (y + z) % 1000003;
}
int main(void) {
    struct B *b = calloc(1, 64);
    b->n = 1;
    b->cell[0] = 2;
    printf("%ld\n", f(b, 5, b->cell));
}
