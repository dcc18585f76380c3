// expect: parallel
// explain: is skipped unless it improves
// explain-not: stays serial
// Ties go to the first, or with >= to the last. The third bound starts as "none yet".
#include <hbgen.h>
#include <stdio.h>
#include <string.h>

enum { N = 8, ITEMS = 16 };
static int tour[N], best_tour[N];
static char seen[N];
static double shortest = 1e9;
static double distance(int a, int b) { return 1.25 + (a * b * 7 + a + b) % 5 / 4.0; }

HB_PARALLEL static void travel(int step, double length) {
    HB_WORKSPACE(tour, N);
    HB_WORKSPACE(seen, N);
    HB_BOUND(shortest);
    if (step == N) {
        if (length < shortest) {
            shortest = length;
            memcpy(best_tour, tour, sizeof tour);
            printf("%g ", length);
        }
        return;
    }
    for (int city = 1; city < N; city++) {
        if (seen[city] || length + distance(tour[step - 1], city) >= shortest) continue;
        seen[city] = 1;
        tour[step] = city;
        travel(step + 1, length + distance(tour[step - 1], city));
        seen[city] = 0;
    }
}

typedef struct { unsigned short value; unsigned items; } record;
static int is_hopeless(const record *best, int most) { return most < best->value; }

HB_PARALLEL static void pack(record *best, int item, int room, unsigned short value, unsigned items) {
    HB_BOUND(best->value);
    if (room < 0 || is_hopeless(best, value + 9 * (ITEMS - item))) return;
    if (item == ITEMS) {
        if (value >= best->value) {
            best->items = items;
            best->value = value;
        }
        return;
    }
    pack(best, item + 1, room - 2 - item % 5, (unsigned short)(value + 3 + item % 7), items | 1u << item);
    pack(best, item + 1, room, value, items);
}

static long fewest = -1;
static void note(long coins) { fewest = coins; }

HB_PARALLEL static void change(int owed, int coin, long coins) {
    HB_BOUND(fewest);
    if (owed < 0 || !coin || (fewest >= 0 && coins >= fewest)) return;
    if (!owed) {
        if (fewest < 0 || coins < fewest) note(coins);
        return;
    }
    change(owed, coin - 1, coins);
    change(owed - coin * coin, coin, coins + 1);
}

int main(void) {
    record best = {0, 0};
    travel(1, 0);
    for (int i = 0; i < N; i++) printf("%d", best_tour[i]);
    pack(&best, 0, 30, 0, 0);
    change(191, 9, 0);
    printf(" %d %x %ld\n", best.value, best.items, fewest);
}
