// expect: parallel
// Make a move, search, take it back.
#include <hbgen.h>
#include <stdio.h>
typedef struct { signed char cell[9]; } board;
static int score(const board *b) {
    int s = 0;
    for (int i = 0; i < 9; i++) s += b->cell[i] * (b->cell[(i + 1) % 9] + i * i % 7);
    return s;
}
HB_PARALLEL static int search(board *b, int depth, int player) {
    HB_WORKSPACE(b, 1);
    if (depth == 0) return player * (score(b) + 3);
    int best = -1000;
    for (int m = 0; m < 9; m++) {
        if (b->cell[m]) continue;
        b->cell[m] = (signed char)player;
        int value = -search(b, depth - 1, -player);
        b->cell[m] = 0;
        if (value > best) best = value;
    }
    return best;
}
int main(void) {
    board b = {{0}};
    printf("%d\n", search(&b, 9, 1));
}
