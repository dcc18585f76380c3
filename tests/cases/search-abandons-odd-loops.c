// expect: parallel
// Endless work past the hit: a loop whose index is reset, and one that a macro starts.
#include <hbgen.h>
#include <stdio.h>

static volatile int never;

static int reset_loop(void) {
    int rounds = 0;
    for (int i = 0; i < 10; i++) {
        if (!never) i = 0;
        rounds |= i;
    }
    return rounds;
}

#define FOREVER for (;;)

static int macro_loop(void) {
    FOREVER {
        if (never) return 0;
    }
}

HB_SEARCH static int find(unsigned key, int depth) {
    if (!depth) return key < 1500 ? 0 : key == 1500 ? 1 : key % 2 ? reset_loop() : macro_loop();
    return find(2 * key, depth - 1) || find(2 * key + 1, depth - 1);
}

int main(void) { printf("%d\n", find(1, 10)); }
