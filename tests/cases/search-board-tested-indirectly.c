// expect: parallel
// The hit stays in a cell that the moves store to as well, so it is no flag that hbgen watches. The
// test that leaves the function learns of it by another test, or by a scan.
#include <hbgen.h>
#include <stdio.h>

enum { N = 5 };

static int fits(const int *cells, int at, unsigned key) {
    unsigned hash = 7;
    for (int i = 0; i < at; i++) hash = hash * 31 + (unsigned)cells[i];
    return at < N || hash % 101 == key;
}

HB_SEARCH static void by_option(int *cells, int at, unsigned key, int wants_one) {
    HB_WORKSPACE(cells, N + 1);
    if (at > N) return;
    for (int digit = 1; digit <= 4; digit++) {
        if (!fits(cells, at, key)) continue;
        cells[at] = digit;
        by_option(cells, at + 1, key, wants_one);
        if (cells[N] && wants_one) return;
        cells[at] = 0;
    }
}

HB_SEARCH static void by_scan(int *cells, int at, unsigned key) {
    HB_WORKSPACE(cells, N + 1);
    if (at > N) return;
    for (int digit = 1; digit <= 4; digit++) {
        if (!fits(cells, at, key)) continue;
        cells[at] = digit;
        by_scan(cells, at + 1, key);
        for (int i = 0; cells[i]; i++)
            if (i == N) return;
        cells[at] = 0;
    }
}

int main(void) {
    for (unsigned key = 0; key < 100; key += 17) {
        int first[N + 1] = {0}, second[N + 1] = {0};
        by_option(first, 0, key, 1);
        by_scan(second, 0, key);
        for (int i = 0; i <= N; i++) printf("%d%d ", first[i], second[i]);
        printf("\n");
    }
}
