// expect: parallel
// Endless work past the hit: loops that only seem to count, that macros start or close, and
// that are reached through a table.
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

#define RETRY_UNLESS(done) if (!(done)) goto again

static int retry_loop(void) {
    int seen;
again:
    seen = never;
    RETRY_UNLESS(seen);
    return 0;
}

static void grow(unsigned long *count) { *count += !never; }

static int growing_loop(void) {
    unsigned long count = 1;
    for (unsigned long i = 0; i < count; i++) grow(&count);
    return 0;
}

static int queue_loop(void) {
    struct {
        unsigned long count;
    } queue = {1};
    for (unsigned long i = 0; i < queue.count; i++) grow(&queue.count);
    return 0;
}

static int helped_loop(void) {
    for (unsigned long i = 2; i > 0; i--) grow(&i);
    return 0;
}

static int wrapping_loop(void) {
    for (unsigned char i = 0; i < 300 + never; i++) {}
    return 0;
}

static int (*const loops[])(void) = {reset_loop,   macro_loop,  retry_loop,
                                     growing_loop, helped_loop, wrapping_loop,
                                     queue_loop};

HB_SEARCH static int find(unsigned key, int depth, int kind) {
    if (!depth) return key < 1500 ? 0 : key == 1500 ? 1 : loops[kind]();
    return find(2 * key, depth - 1, kind) || find(2 * key + 1, depth - 1, kind);
}

int main(void) {
    for (int kind = 0; kind < 7; kind++) printf("%d\n", find(1, 10, kind));
}
