// Counts the ways to place n queens, as queens.c does, but on one board that every call changes and
// with a global counter.
#include <hbgen.h>
#include <stdbool.h>
#include <stdio.h>

enum { MAX_QUEENS = 16 };

static long solutions;

// `board` has the column of the queen in each row.
static bool is_safe(const int *board, int row, int column) {
    for (int earlier = 0; earlier < row; earlier++) {
        const int across = column - board[earlier];
        if (across == 0 || across == row - earlier || across == earlier - row) return false;
    }
    return true;
}

HB_PARALLEL static void place(int *board, int row, int size) {
    HB_WORKSPACE(board, size);
    if (row == size) {
        solutions++;
        return;
    }
    for (int column = 0; column < size; column++) {
        if (!is_safe(board, row, column)) continue;
        board[row] = column; // needs no undo: the next try overwrites it
        place(board, row + 1, size);
    }
}

int main(void) {
    int board[MAX_QUEENS] = {0};
    for (int size = 1; size <= 9; size++) {
        solutions = 0;
        place(board, 0, size);
        printf("%d queens: %ld solutions\n", size, solutions);
    }
    return 0;
}
