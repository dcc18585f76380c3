// expect: parallel
// One pointer ends the workspace, and another with the same value starts its neighbour.
#include <hbgen.h>
#include <stdio.h>

enum { N = 8 };
static struct {
    int board[N], weights[N];
} both = {{1, 2, 3, 4, 5, 6, 7, 8}, {3, 1, 4, 1, 5, 9, 2, 6}};

static void swap(int *a, int *b) {
    const int kept = *a;
    *a = *b;
    *b = kept;
}

HB_PARALLEL static unsigned weigh(int *board, int depth, const int *end, const int *weights) {
    HB_WORKSPACE(board, N);
    int *at = board + depth;
    if (at == end) {
        unsigned sum = 0;
        for (int i = 0; i < N; i++) sum += (unsigned)(board[i] * weights[i]);
        return sum;
    }
    unsigned hash = 1;
    for (int *other = at; other != end; other++) {
        swap(at, other);
        hash = hash * 31 + weigh(board, depth + 1, end, weights);
        swap(at, other);
    }
    return hash;
}

static void print_range(const int *from, const int *end) {
    while (from != end) printf("%d", *from++);
    printf(" ");
}

HB_PARALLEL static void list(int *board, int at) {
    HB_WORKSPACE(board, N);
    if (at == N - 3) {
        print_range(board, board + N);
        return;
    }
    for (int other = at; other < N; other++) {
        swap(board + at, board + other);
        list(board, at + 1);
        swap(board + at, board + other);
    }
}

int main(void) {
    printf("%u\n", weigh(both.board, 0, both.board + N, both.weights));
    list(both.board, 0);
}
