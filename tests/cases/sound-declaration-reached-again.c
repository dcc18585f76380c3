// expect: same
// A jump back to the declaration leaves the local where it is.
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
HB_PARALLEL static U f(N *n, U *o) {
    if (!n) {
        *o += 1;
        return 2;
    }
    U s = n->v;
    for (int i = 0; i < 2; i++) {
        U *p = 0;
    again:;
        U x = i + !!p;
        if (!p) {
            p = &x;
            goto again;
        }
        s = s * 3 + f(i ? n->l : n->r, p);
        s += x;
    }
    *o += s;
    return s % 1000;
}
int main(void) {
    N *t = mk(8);
    U r = (U)(f(t, &(U){0}));
    printf("%lu %lu\n", r, hash(t));
}
