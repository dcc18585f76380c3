// Finds every way to pay an amount in coins. The counter, the list and the output are shared by all
// calls, and come out as in the serial program.
#include <hbgen.h>
#include <stdio.h>

enum { KINDS = 6, AMOUNT = 200, FEW_COINS = 7, MAX_KEPT = 100 };

typedef struct {
    int counts[KINDS];
} Purse;

static const int values[KINDS] = {100, 50, 20, 10, 5, 2};

static long ways;
static Purse kept[MAX_KEPT];
static int kept_count;

HB_PARALLEL static void pay(Purse purse, int kind, int owed, int coins) {
    if (owed == 0) {
        ways++;
        if (coins > FEW_COINS) return;
        if (kept_count < MAX_KEPT) kept[kept_count++] = purse;
        printf("%d coins, the smallest a %d\n", coins, values[kind]);
        return;
    }
    if (owed < 0 || kind == KINDS) return;
    Purse fuller = purse;
    fuller.counts[kind]++;
    pay(fuller, kind, owed - values[kind], coins + 1);
    pay(purse, kind + 1, owed, coins);
}

int main(void) {
    pay((Purse){{0}}, 0, AMOUNT, 0);
    printf("%ld ways to pay %d. With at most %d coins:\n", ways, AMOUNT, FEW_COINS);
    for (int i = 0; i < kept_count; i++) {
        for (int kind = 0; kind < KINDS; kind++) {
            if (kept[i].counts[kind] > 0) printf(" %dx%d", kept[i].counts[kind], values[kind]);
        }
        putchar('\n');
    }
    return 0;
}
