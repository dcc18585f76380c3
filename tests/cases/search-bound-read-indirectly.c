// expect: parallel
// explain: 24.*may see an earlier value
// explain: 15.*may see an earlier value
// Ties are tested through a getter, a local, a difference and a flag. Pruning goes by views.
#include <hbgen.h>
#include <stdio.h>

static int best, by_getter, by_local, by_difference, by_flag;

static int best_so_far(void) { return best; }

static int is_over(int length, int limit) { return length > limit; }

static int limit_for_pruning(void) {
    return best;
}

HB_PARALLEL static void walk(int depth, unsigned path) {
    HB_BOUND(best);
    const int length = (int)(path % 997 / 8);
    if (depth < 7) {
        if (is_over(depth - 7, limit_for_pruning())) return;
        for (unsigned i = 0; i < 3; i++) {
            const int slack = best - depth;
            if (slack >= -7) walk(depth + 1, path * 2654435761U + i + (path >> 9));
        }
        return;
    }
    if (length < best) best = length;
    if (length == best_so_far()) by_getter++;
    const int now = best;
    if (length == now) by_local++;
    int is_tie = 0;
    if (length <= best) is_tie = 1;
    by_flag += is_tie;
    if (length - best != 0) return;
    by_difference++;
}

int main(void) {
    for (unsigned seed = 0; seed < 6; seed++) {
        best = 1000;
        walk(0, seed);
        printf("%d %d %d %d %d\n", best, by_getter, by_local, by_difference, by_flag);
    }
}
