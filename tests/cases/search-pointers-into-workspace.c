// expect: parallel
// Pointers into the board live across calls, mark its end, and come back as results.
#include <hbgen.h>
#include <stdio.h>

HB_SEARCH static int *fill(int *cells, int *end, const int *weights, int owed) {
    HB_WORKSPACE(cells, 7);
    int *last = NULL;
    if (!owed) return cells + 6;
    for (int *cell = cells; cell != end; cell++) {
        if (*cell || weights[cell - cells] > owed) continue;
        *cell = owed;
        last = fill(cells, end, weights, owed - weights[cell - cells]);
        if (last) return *last ? last : cell;
        *cell = 0;
    }
    return last;
}

int main(void) {
    struct { int cells[7], weights[7]; } side_by_side = {{0}, {2, 4, 6, 8, 10, 12, 31}};
    int *cells = side_by_side.cells;
    for (int owed = 29; owed < 76; owed += 23) {
        for (int i = 0; i < 7; i++) cells[i] = 0;
        const int *last = fill(cells, cells + 7, side_by_side.weights, owed);
        printf("%d:", last ? (int)(last - cells) : -1);
        for (int i = 0; i < 7; i++) printf(" %d", cells[i]);
        puts("");
    }
}
