// expect: same
// The next block is filled from the last one, which the last call has changed.
#include <hbgen.h>
#include <stdio.h>
#include <stdlib.h>

HB_PARALLEL static void walk(unsigned *cells, int depth) {
    cells[1] = cells[0] * 7 + (unsigned)depth;
    unsigned *last = cells;
    for (int i = 0; i < 3 && depth; i++) {
        unsigned *next = malloc(2 * sizeof *next);
        next[0] = last[1] + 1;
        if (last != cells) free(last);
        walk(next, depth - 1);
        last = next;
    }
    if (last == cells) return;
    cells[1] += last[1];
    free(last);
}

int main(void) {
    unsigned cells[2] = {1, 0};
    walk(cells, 7);
    printf("%u\n", cells[1]);
}
