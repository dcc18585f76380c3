// expect: same
// A pointer lies just before the workspace, or is its end in a way that is hard to see.
#include <hbgen.h>
#include <stddef.h>
#include <stdio.h>

enum { N = 5 };
static struct {
    int before, cells[N], end[1];
} game;

HB_PARALLEL static unsigned from_one(int *board, int bytes, int width, int at) {
    HB_WORKSPACE(board, bytes / width);
    if (!width) return 0;
    if (at > N) return (unsigned)(board[0] + 3 * board[2]);
    int *const cells = board - 1;
    unsigned hash = 0;
    for (int i = 0; i < 3; i++) {
        cells[at] = i;
        hash = hash * 31 + from_one(board, bytes, width, at + 1);
    }
    return hash;
}

HB_PARALLEL static unsigned backwards(int *board, const int *end, size_t at) {
    HB_WORKSPACE(board, N);
    if (at == N) return (unsigned)end[(ptrdiff_t)(at - N - 2)];
    unsigned hash = 0;
    for (int i = 0; i < 3; i++) {
        board[at] = i;
        hash = hash * 31 + backwards(board, end, at + 1);
    }
    return hash;
}

HB_PARALLEL static unsigned up_to_member(int *board, const int *end, int at) {
    HB_WORKSPACE(board, N);
    if (at == N) return board + at == end;
    unsigned hash = 0;
    for (int i = 0; i < 3; i++) {
        board[at] = i;
        hash = hash * 31 + up_to_member(board, end, at + 1);
    }
    return hash;
}

int main(int argc, char **argv) {
    int cells[N + 1] = {0};
    printf("%u\n", from_one(cells + 1, N * sizeof(int), sizeof(int), 1));
    printf("%u\n", from_one(cells + 1, N * sizeof(int), argv[argc] != NULL, 1));
    printf("%u\n", backwards(cells, cells + N + 1 - argc, 0));
    printf("%u\n", up_to_member(game.cells, game.end, 0));
}
