// expect: same
// The guard also keeps what was read, for the result.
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
static N *tab[4096];
static N **other = tab;
HB_PARALLEL static U f(N *n, int i, N **o) {
    if (!n->l) {
        o[i] = n;
        return n->v;
    }
    o[2 * i] = n;
    U a = f(n->l, 2 * i, o);
    U m = other[2 * i]->v, s, b = 0;
    if ((s = m + 1) > 0) b = f(n->r, 2 * i + 1, o);
    o[i] = n;
    return a * 3 + b + s;
}
int main(void) {
    N *t = mk(10);
    U r = (U)(f(t, 1, tab));
    printf("%lu %lu\n", r, hash(t));
}
