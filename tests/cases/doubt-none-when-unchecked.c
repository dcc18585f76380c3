// expect: parallel
#include <hbgen.h>
#include "trees.h"

typedef struct cell { int seen; struct cell *a, *b; } cell;

HB_PARALLEL_UNCHECKED static long reach(cell *c) {
    if (!c || c->seen) return 0;
    c->seen = 1;
    return 1 + reach(c->a) + reach(c->b);
}

int main(void) {
    static cell cells[3001];
    for (int i = 1; i <= 1500; i++) cells[i] = (cell){0, &cells[2 * i], i < 1500 ? &cells[2 * i + 1] : NULL};
    printf("%ld\n", reach(cells + 1));
}
