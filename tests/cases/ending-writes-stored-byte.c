// expect: same
// The last words show a store that stands between the calls.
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
#include <unistd.h>
HB_PARALLEL static long f(int d) {
    if (!d) return 1;
    char tag[2] = "?";
    long a = f(d - 1);
    tag[0] = 'a' + a % 26;
    if (d == 11) {
        write(1, tag, 1);
        _exit(2);
    }
    return a + f(d - 1);
}
int main(void) {
    N *t = mk(11, NULL);
    printf("%ld\n", (long)(f(11)));
}
