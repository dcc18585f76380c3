// expect: parallel
// Only the outermost call is asked for its move.
#include <hbgen.h>
#include <stdio.h>

HB_PARALLEL static int score(unsigned position, int depth, int *move) {
    if (!depth) return (int)(position % 17);
    int best = -99, chosen = 0;
    for (int i = 0; i < 3; i++) {
        const int own = -score(position * 31 + (unsigned)i, depth - 1, NULL);
        if (own > best) best = own, chosen = i;
    }
    if (move) *move = chosen;
    return best;
}

int main(void) {
    int move = 0;
    const int best = score(5, 8, &move);
    printf("%d %d\n", best, move);
    return 0;
}
