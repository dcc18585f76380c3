// expect: same
// Each iteration sets the pointer anew, so all of them reach one element.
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
static U as[2001];
static void view(U **p, U *b, int k) { *p = b + k; }
static U f(int n) {
    U s = 1;
    for (int i = 0; i <= n; i++) as[i] = i * 7919 % 1009;
    U acc[2100] = {0};
    HB_FOR (int i = 0; i < n; i++) {
        U *p;
        view(&p, acc, n - i);
        p[i] = p[i] * 3 + as[i];
    }
    s = acc[n];
    return s;
}
int main(void) {
    N *t = mk(1);
    U r = (U)(f(2000));
    printf("%lu %lu\n", r, hash(t));
}
