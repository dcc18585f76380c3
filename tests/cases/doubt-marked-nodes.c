// expect: serial visited set
#include <hbgen.h>
#include "trees.h"

typedef struct cell { int seen; struct cell *a, *b; } cell;

HB_PARALLEL static long reach(cell *c) {
    if (!c || c->seen) return 0;
    c->seen = 1; // diagnosed here
    return 1 + reach(c->a) + reach(c->b);
}

int main(void) {
    static cell cells[3000];
    for (int i = 0; i < 3000; i++)
        cells[i] = (cell){0, &cells[next_random() % 3000], &cells[next_random() % 3000]};
    printf("%ld\n", reach(cells));
}
