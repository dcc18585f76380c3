// expect: same
// No copy would have its rows right, so the call stays on one thread.
#include <hbgen.h>
#include <stdio.h>

typedef struct { int cells[8]; const int *rows[2]; } board;

HB_PARALLEL static long count(board *b, int at) {
    HB_WORKSPACE(b, 1);
    if (at == 8) return b->rows[0][1] + 2 * b->rows[1][3];
    long sum = 0;
    for (int value = 0; value < 3; value++) {
        b->cells[at] = value;
        sum += count(b, at + 1);
    }
    return sum;
}

int main(void) {
    board b = {{0}, {b.cells, b.cells + 4}};
    printf("%ld\n", count(&b, 0));
}
