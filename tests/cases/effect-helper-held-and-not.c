// expect: same
// One helper runs both inside an effect and outside it: by recursion, or among very many calls.
#include <hbgen.h>
#include <stdio.h>

enum { LEAVES = 512 };
static long count, cells[LEAVES];

static int climb(int value, int steps);
static int climb(int value, int steps) {
    int below = 0;
    if (steps) {
        if (count++ & 1) below = climb(value, steps - 1);
    }
    return below + value;
}

HB_PARALLEL static long by_recursion(int first, int size) {
    if (size == 1) return climb(first, 2);
    return by_recursion(first, size / 2) + by_recursion(first + size / 2, size / 2);
}

static int odd(int value) { return value & 1; }
static void scale(long *cell, int by) { *cell = *cell * by + 1; }
#define FOUR(x) x + x + x + x
#define MANY(x) FOUR(FOUR(FOUR(FOUR(x + x))))

HB_PARALLEL static long among_many(long *cell, int size) {
    if (size > 1) return among_many(cell, size / 2) + among_many(cell + size / 2, size / 2);
    const int sum = MANY(odd(size));
    if (count++ & 1) scale(cell, 2);
    scale(cell, 3);
    return sum;
}

int main(void) {
    printf("%ld\n", by_recursion(0, LEAVES));
    long sum = among_many(cells, LEAVES);
    for (int i = 0; i < LEAVES; i++) sum += cells[i];
    printf("%ld\n", sum);
}
