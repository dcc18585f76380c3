// expect: same
// explain-not: accumulate:
#include <hbgen.h>
#include "trees.h"

typedef struct cell { union { struct { long x, y; }; long v[2]; }; struct cell *l, *r; } cell;

HB_PARALLEL static long f(cell *c) {
    if (!c) return 0;
    c->x = 5;
    return f(c->l) + f(c->r) + (c->l ? c->l->v[0] : 0);
}

int main(void) {
    static cell cells[2048];
    for (int i = 1; i < 1024; i++) cells[i].l = &cells[2 * i], cells[i].r = &cells[2 * i + 1];
    printf("%ld\n", f(cells + 1));
}
