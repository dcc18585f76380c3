// expect: same
// This is no test for a failed allocation.
#include <hbgen.h>
#include <stdio.h>
#include <stdlib.h>
typedef struct N {
    struct N *l, *r, *up, *best;
    long v, mass;
    int n;
} N;
static long ids;
static N *mk(int d, N *up) {
    if (!d) return NULL;
    N *n = calloc(1, sizeof *n);
    n->v = ++ids * 7919 % 1009;
    n->up = up;
    n->l = mk(d - 1, n);
    n->r = mk(d - 1, n);
    return n;
}
HB_PARALLEL static long f(N *n) {
    if (!n) return 0;
    long *p = malloc(8);
    long *bad = n->v % 97 == 3 ? p : NULL;
    if (p == bad) {
        printf("%ld\n", n->v);
        exit(0);
    }
    free(p);
    long a = f(n->l);
    return a + f(n->r);
}
int main(void) {
    N *t = mk(11, NULL);
    printf("%ld\n", (long)(f(t)));
}
