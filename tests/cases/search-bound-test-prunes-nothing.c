// expect: parallel
// None of these tests of the bound prunes, whatever jumps it holds, so each sees the true value.
#include <hbgen.h>
#include <stdio.h>

static int best, by_helper, by_pointer, by_loop, by_break, by_callback;

static void tally(void) { by_callback++; }
void (*on_tie)(void) = tally;

static void count_tie(int length) {
    if (length > best) return;
    by_helper++;
}

static void rate(int length, int *is_good) {
    if (length <= best) *is_good = 1;
}

HB_PARALLEL static void walk(int depth, unsigned path) {
    HB_BOUND(best);
    if (depth < 6) {
        if (depth - 7 > best) return;
        for (unsigned i = 0; i < 3; i++) walk(depth + 1, path * 2654435761U + i + (path >> 9));
        return;
    }
    const int length = (int)(path % 997 / 8);
    int is_good = 0, gain = 0;
    rate(length, &is_good);
    while (length + gain < best) gain++;
    if (length <= best) {
        for (int i = 0; i < 3; i++) {
            if (i > length) break;
            by_break++;
        }
    }
    count_tie(length);
    if (length <= best) HB_ORDERED on_tie();
    by_pointer += is_good;
    by_loop += gain;
    if (length < best) best = length;
}

int main(void) {
    for (unsigned seed = 0; seed < 6; seed++) {
        best = 200;
        walk(0, seed);
        printf("%d %d %d %d %d %d\n", best, by_helper, by_pointer, by_loop, by_break, by_callback);
    }
}
