// expect: parallel
// One board that is overwritten and never restored, and a global counter.
#include <hbgen.h>
#include <stdio.h>
#include <stdlib.h>
enum { N = 10 };
static long solutions;
HB_PARALLEL static void place(int *board, int row) {
    HB_WORKSPACE(board, N);
    if (row == N) { solutions++; return; }
    for (int col = 0; col < N; col++) {
        int ok = 1;
        for (int r = 0; r < row; r++)
            if (board[r] == col || abs(board[r] - col) == row - r) ok = 0;
        if (!ok) continue;
        board[row] = col;
        place(board, row + 1);
    }
}
int main(void) {
    int board[N];
    place(board, 0);
    printf("%ld\n", solutions);
}
