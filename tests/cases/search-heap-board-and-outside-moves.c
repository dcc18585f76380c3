// expect: parallel
// explain: with a copy of the workspace
// The moves are made through pointers, so hbgen cannot see into them.
#include <hbgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct { int size, *row; char *used; } board;
static int kept[100][8], found;

static void real_make(board *b, int at, int value) { b->row[at] = value; b->used[value] = 1; }
static void real_undo(board *b, int at, int value) { b->row[at] = -1; b->used[value] = 0; }
static void (*volatile make_move)(board *, int, int) = real_make;
static void (*volatile undo_move)(board *, int, int) = real_undo;

HB_PARALLEL static void arrange(board *b, int at, void (*make)(board *, int, int), void (*undo)(board *, int, int)) {
    HB_WORKSPACE(b, 1);
    HB_WORKSPACE(b->row, b->size);
    HB_WORKSPACE(b->used, b->size);
    if (at == b->size) {
        if (found < 100) memcpy(kept[found++], b->row, sizeof kept[0]);
        return;
    }
    for (int value = 0; value < b->size; value++) {
        const char *taken = &b->used[value];
        if (*taken || (at && abs(b->row[at - 1] - value) < 3)) continue;
        make(b, at, value);
        arrange(b, at + 1, make, undo);
        if (*taken) undo(b, at, value);
    }
}

int main(void) {
    board b = {8, calloc(8, sizeof(int)), calloc(8, 1)};
    arrange(&b, 0, make_move, undo_move);
    for (int i = 0; i < found; i++) {
        for (int j = 0; j < 8; j++) putchar('0' + kept[i][j]);
        putchar(' ');
    }
    printf("%d %d\n", b.row[0], b.used[3]);
    free(b.row);
    free(b.used);
}
