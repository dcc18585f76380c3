// expect: serial effects outside the workspace
// The hit is no flag that hbgen watches, and the replay cannot fetch the status again.
#include <hbgen.h>
#include <stdio.h>

enum { N = 5 };

static int fits(const int *cells, int at, unsigned key) {
    unsigned hash = 7;
    for (int i = 0; i < at; i++) hash = hash * 31 + (unsigned)cells[i];
    return at < N || hash % 101 == key;
}

static void get_status(const int *cells, int *is_done) { *is_done = cells[N]; }

HB_SEARCH static void by_memory(int *cells, int at, unsigned key) {
    HB_WORKSPACE(cells, N + 1);
    if (at > N) return;
    for (int digit = 1; digit <= 4; digit++) {
        if (!fits(cells, at, key)) continue;
        cells[at] = digit;
        by_memory(cells, at + 1, key);
        int is_done;
        get_status(cells, &is_done);
        if (is_done) return;
        cells[at] = 0;
    }
}

int main(void) {
    for (unsigned key = 0; key < 100; key += 17) {
        int cells[N + 1] = {0};
        by_memory(cells, 0, key);
        for (int i = 0; i <= N; i++) printf("%d ", cells[i]);
        printf("\n");
    }
}
