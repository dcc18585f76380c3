// expect: same
// A struct is laid over an array of numbers.
#include <hbgen.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
typedef unsigned long U;
typedef struct N {
    struct N *l, *r, *best;
    U v, mass;
} N;
static U ids;
static N *mk(int d) {
    if (!d) return NULL;
    N *n = calloc(1, sizeof *n);
    n->v = ++ids * 7919 % 1009;
    n->best = n;
    n->l = mk(d - 1);
    n->r = mk(d - 1);
    return n;
}
static U hash(N *n) { return n ? hash(n->l) * 31 + hash(n->r) * 17 + n->mass + n->v : 1; }
typedef struct {
    double x, y;
} V;
static double xy[4096];
HB_PARALLEL static U f(V *v, int lo, int n) {
    if (n == 1) {
        v[lo].x = lo + 1;
        return 1;
    }
    U a = f(v, lo, n / 2);
    U c = xy[2 * lo];
    U b = f(v, lo + n / 2, n / 2);
    v[lo].x += 1;
    return a * 3 + b + c;
}
int main(void) {
    N *t = mk(10);
    U r = (U)(f((V *)xy, 0, 1024));
    printf("%lu %lu\n", r, hash(t));
}
