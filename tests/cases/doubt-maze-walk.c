// expect: serial visited set
#include <hbgen.h>
#include "trees.h"

enum { W = 60 };
typedef struct { char wall[W][W], seen[W][W]; } maze;
static int is_open(const maze *m, int x, int y) {
    return x >= 0 && y >= 0 && x < W && y < W && !m->wall[y][x] && !m->seen[y][x];
}

HB_PARALLEL static long walk(maze *m, int x, int y) {
    static const int dx[] = {1, -1, 0, 0}, dy[] = {0, 0, 1, -1};
    long cells = 1;
    if (!is_open(m, x, y)) return 0;
    m->seen[y][x] = 1;
    for (int k = 0; k < 4; k++) cells += walk(m, x + dx[k], y + dy[k]);
    return cells;
}

int main(void) {
    static maze m;
    for (int i = 1; i < W * W; i++) m.wall[i / W][i % W] = next_random() % 5 == 0;
    printf("%ld\n", walk(&m, 0, 0));
}
