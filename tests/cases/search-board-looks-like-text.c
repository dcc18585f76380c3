// expect: parallel
// A board of chars is no string, and the total that follows it is no part of it.
#include <hbgen.h>
#include <stdio.h>

enum { CELLS = 6 };

HB_SEARCH static int fill(char *cells, int at, unsigned char *total) {
    HB_WORKSPACE(cells, CELLS);
    if (at == CELLS) {
        *total += 1;
        return cells[0] == 3 && cells[CELLS - 1] == 2;
    }
    if (!cells[at]) return fill(cells, at + 1, total);
    for (char value = 1; value <= 3; value++) {
        const char old = cells[at];
        cells[at] = value;
        if (fill(cells, at + 1, total)) return 1;
        cells[at] = old;
    }
    return 0;
}

HB_SEARCH static int show(char *cells, int at, unsigned char *total, int is_text) {
    HB_WORKSPACE(cells, CELLS);
    if (at == CELLS) {
        if (is_text) puts(cells);
        *total += 1;
        return cells[0] == 3 && cells[CELLS - 1] == 2;
    }
    for (char value = 1; value <= 3; value++) {
        const char old = cells[at];
        cells[at] = value;
        if (show(cells, at + 1, total, is_text)) return 1;
        cells[at] = old;
    }
    return 0;
}

int main(void) {
    for (int round = 0; round < 4; round++) {
        struct {
            char cells[CELLS];
            unsigned char total, end;
        } game = {{1, 1, 1, 1, 1, 1}, (unsigned char)(round / 2), 0};
        const int found =
            round % 2 ? show(game.cells, 0, &game.total, 0) : fill(game.cells, 0, &game.total);
        printf("%d %d\n", found, game.total);
    }
}
