// expect: same
// The later call gives the block another type.
#include <hbgen.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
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
    U res;
} A;
typedef struct {
    double w;
} D;
HB_PARALLEL static U f(N *n, D *mem) {
    if (!n) return 1;
    if (mem) mem->w = 2.5;
    void *v = malloc(16);
    A *s = v;
    D *d = v;
    s->res = f(n->l, NULL);
    U b = f(n->r, d);
    U out = n->r ? (U)d->w : s->res;
    free(s);
    return b * 3 + out;
}
int main(void) {
    N *t = mk(10);
    U r = (U)(f(t, NULL));
    printf("%lu %lu\n", r, hash(t));
}
