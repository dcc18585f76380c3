// expect: same
// A deferred effect reaches the workspace by a struct, an address, an argument or its last words.
#include <hbgen.h>
#include "trees.h"

enum { N = 5, ROOM = 200 };
typedef struct {
    const char *cells;
} span;
static uint64_t hash;
static char named[N];
static int used, kept[ROOM];

static void note(const char *board) {
    const span whole = {board};
    hash = mix(hash, (uint64_t)whole.cells[hash % N]);
}

HB_PARALLEL static void by_struct(char *board, int at) {
    HB_WORKSPACE(board, N);
    if (at == N) note(board);
    for (char c = 'a'; c < 'd' && at < N; c++) {
        board[at] = c;
        by_struct(board, at + 1);
    }
}

HB_PARALLEL static void by_address(int at) {
    HB_WORKSPACE(named, N);
    if (at == N) {
        const char *cell = named + named[1] % N;
        if (hash % 5) hash = mix(hash, (uint64_t)(cell - named));
    }
    for (char c = 'a'; c < 'd' && at < N; c++) {
        named[at] = c;
        by_address(at + 1);
    }
}

HB_PARALLEL static void by_argument(char *board, const char *tail, int at) {
    HB_WORKSPACE(board, N);
    if (at == N) hash = mix(hash, (uint64_t)tail[hash % 2]);
    for (char c = 'a'; c < 'd' && at < N; c++) {
        board[at] = c;
        by_argument(board, tail, at + 1);
    }
}

HB_PARALLEL static void by_last_words(char *board, int at) {
    HB_WORKSPACE(board, N + 1);
    if (at == N) {
        if (used >= ROOM) {
            puts(board);
            exit(0);
        }
        kept[used++] = at;
    }
    for (char c = 'a'; c < 'd' && at < N; c++) {
        board[at] = c;
        by_last_words(board, at + 1);
    }
}

int main(void) {
    char board[N + 1] = "";
    by_struct(board, 0);
    by_address(0);
    by_argument(board, board + 3, 0);
    print_number(hash);
    by_last_words(board, 0);
    return kept[0];
}
