// expect: parallel
// explain: flag 'outcome'
// explain: flag 'hit'
// A hit sets a part of the workspace, which is tested before each call, or only on entry.
#include "trees.h"
#include <hbgen.h>

typedef struct { int column[8]; struct { unsigned found : 1; } outcome; } board;
typedef struct { const node *hit; int depth; } finding;

static int fits(const board *b, int row, int column) {
    for (int i = 0; i < row; i++)
        if (b->column[i] == column || abs(b->column[i] - column) == row - i) return 0;
    return 1;
}

HB_SEARCH static void solve(board *b, int row) {
    HB_WORKSPACE(b, 1);
    if (row == 8) {
        b->outcome.found = 1;
        return;
    }
    for (int column = 0; column < 8; column++) {
        if (b->outcome.found || !fits(b, row, column)) continue;
        b->column[row] = column;
        solve(b, row + 1);
    }
}

HB_SEARCH static void find(finding *f, const node *n, int depth) {
    HB_WORKSPACE(f, 1);
    if (!n) return;
    if (!f->hit && n->v % 97 == 5 && depth > 9) {
        f->hit = n;
        f->depth = depth;
    }
    if (f->hit) return;
    find(f, n->bs[0], depth + 1);
    find(f, n->bs[1], depth + 1);
}

int main(void) {
    board b = {0};
    finding f = {0};
    solve(&b, 0);
    for (int i = 0; i < 8; i++) printf("%d", b.column[i]);
    find(&f, irregular(5000), 0);
    printf(" %d %ld %d\n", b.outcome.found, f.hit ? (long)f.hit->v : -1, f.depth);
}
