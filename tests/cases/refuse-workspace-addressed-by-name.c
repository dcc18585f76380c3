// expect: error also use by that name
// A pointer into a task's copy would be subtracted from the address of the original.
#include <hbgen.h>
#include <stdio.h>

static int cells[4];

HB_PARALLEL static long fill(int *board, int at) {
    HB_WORKSPACE(board, 4);
    long total = board + at - cells;
    for (int i = 0; i < 3 && at < 4; i++) {
        board[at] = i;
        total += fill(board, at + 1);
    }
    return total;
}

int main(void) { printf("%ld\n", fill(cells, 0)); }
