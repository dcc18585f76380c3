// expect: same
// Each second pointer equals the workspace's end. Two mean that end, and one the next cells.
#include <hbgen.h>
#include <stdio.h>

enum { N = 6 };
typedef struct {
    const int *cells;
    int count;
} span;

HB_PARALLEL static unsigned from_the_end(int *board, const int *end, int at) {
    HB_WORKSPACE(board, N);
    unsigned hash = 0;
    for (int i = 0; i < N && at == N; i++) hash = hash * 5 + (unsigned)end[i - N];
    for (int i = 0; i < 3 && at < N; i++) {
        board[at] = i;
        hash = hash * 31 + from_the_end(board, end, at + 1);
    }
    return hash;
}

HB_PARALLEL static unsigned down_to(int *board, const int *low, const int *high, int at) {
    HB_WORKSPACE(board, N);
    unsigned hash = 0;
    for (const int *cell = high; cell != low && at == N;) hash += (unsigned)(*--cell + board[2]);
    for (int i = 0; i < 3 && at < N; i++) {
        board[at] = i;
        hash = hash * 31 + down_to(board, low, high, at + 1);
    }
    return hash;
}

HB_PARALLEL static unsigned by_span(int *board, span part, int at) {
    HB_WORKSPACE(board, N);
    unsigned hash = 0;
    for (int i = 0; i < part.count && at == N; i++) hash = hash * 5 + (unsigned)part.cells[i];
    for (int i = 0; i < 3 && at < N; i++) {
        board[at] = i;
        hash = hash * 31 + by_span(board, part, at + 1);
    }
    return hash;
}

int main(void) {
    int cells[N + 3] = {[N] = 7, 8, 9};
    printf("%u\n", from_the_end(cells, cells + N, 0));
    printf("%u\n", down_to(cells, cells + N, cells + N + 3, 0));
    printf("%u\n", by_span(cells, (span){cells + 1, 4}, 0));
}
