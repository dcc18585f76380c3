// Solves a sudoku by trying each digit in each empty cell. The search stops at the first solution,
// and leaves it in the grid.
#include <hbgen.h>
#include <stdbool.h>
#include <stdio.h>

static bool fits(int grid[9][9], int row, int column, int digit) {
    const int top = row - row % 3, left = column - column % 3;
    for (int i = 0; i < 9; i++) {
        if (grid[row][i] == digit || grid[i][column] == digit) return false;
        if (grid[top + i / 3][left + i % 3] == digit) return false;
    }
    return true;
}

HB_SEARCH static int solve(int grid[9][9], int cell) {
    HB_WORKSPACE(grid, 9);
    if (cell == 81) return 1;
    const int row = cell / 9, column = cell % 9;
    if (grid[row][column] != 0) return solve(grid, cell + 1);
    for (int digit = 1; digit <= 9; digit++) {
        if (!fits(grid, row, column, digit)) continue;
        grid[row][column] = digit;
        if (solve(grid, cell + 1)) return 1;
        grid[row][column] = 0;
    }
    return 0;
}

int main(void) {
    int grid[9][9] = {
        {5, 3, 0, 0, 7, 0, 0, 0, 0}, {6, 0, 0, 1, 9, 5, 0, 0, 0}, {0, 9, 8, 0, 0, 0, 0, 6, 0},
        {8, 0, 0, 0, 6, 0, 0, 0, 3}, {4, 0, 0, 8, 0, 3, 0, 0, 1}, {7, 0, 0, 0, 2, 0, 0, 0, 6},
        {0, 6, 0, 0, 0, 0, 2, 8, 0}, {0, 0, 0, 4, 1, 9, 0, 0, 5}, {0, 0, 0, 0, 8, 0, 0, 7, 9},
    };
    if (!solve(grid, 0)) {
        puts("no solution");
        return 1;
    }
    for (int row = 0; row < 9; row++) {
        for (int column = 0; column < 9; column++) printf("%d", grid[row][column]);
        putchar('\n');
    }
    return 0;
}
