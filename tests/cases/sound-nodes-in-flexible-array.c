// expect: same
// The children lie inside their parent's open-ended array.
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
typedef struct R {
    U len;
    U w[];
} R;
static U *build(U *p, int d) {
    U *s = p;
    p += 2;
    s[1] = d;
    if (d) p = build(build(p, d - 1), d - 1);
    s[0] = p - s;
    return p;
}
HB_PARALLEL static U f(R *r, U half) {
    if (half < 2) return 1;
    U a = f((R *)&r->w[1], half / 2 - 1);
    U c = r->w[2];
    U b = f((R *)&r->w[1 + half], half / 2 - 1);
    r->w[0] += 5;
    return a * 3 + b * 5 + c;
}
static U go(void) {
    U *m = calloc(1 << 18, 8);
    U len = build(m, 14) - m;
    return f((R *)m, len / 2 - 1);
}
int main(void) {
    N *t = mk(10);
    U r = (U)(go());
    printf("%lu %lu\n", r, hash(t));
}
