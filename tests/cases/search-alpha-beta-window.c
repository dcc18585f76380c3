// expect: parallel
// The move is taken back before the test, which depends on all earlier results.
#include <hbgen.h>
#include <stdio.h>

typedef struct { unsigned char cell[8]; int side; } game;
static long nodes;

static void play(game *g, int at) { g->cell[at] = (unsigned char)(1 + g->side); g->side ^= 1; nodes++; }
static void take_back(game *g, int at) { g->cell[at] = 0; g->side ^= 1; }

HB_SEARCH static int best_reply(game *g, int depth, int enough) {
    HB_WORKSPACE(g, 1);
    int best = -1000, total = 0;
    if (!depth) {
        for (int i = 0; i < 8; i++) total += g->cell[i] * (i * i % 5 - 2);
        return total;
    }
    for (int at = 0; at < 8; at++) {
        if (g->cell[at]) continue;
        play(g, at);
        int value = -best_reply(g, depth - 1, enough);
        take_back(g, at);
        if (value > best) best = value + g->cell[(at + 1) % 8];
        total += value;
        if (total > enough) break;
    }
    return best;
}

int main(void) {
    game g = {{0}, 0};
    for (int enough = 5; enough < 40; enough += 15) printf("%d\n", best_reply(&g, 6, enough));
    printf("%ld\n", nodes);
}
