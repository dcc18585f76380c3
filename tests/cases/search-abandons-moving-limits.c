// expect: parallel
// Beyond the hit lie a `for` whose limit runs away, and a loop of computed gotos.
#include <hbgen.h>
#include <stdio.h>

enum { HIT = 500 };

static int chase(unsigned long limit) {
    unsigned long sum = 0;
    for (unsigned long i = 0; i < limit; i++, limit += 1 + (limit % 2 == i % 2)) sum = sum * 3 + i;
    return sum == 1;
}

static int spin(unsigned x) {
    void *const label = &&again;
again:
    x = x * 3 | 1;
    if (x) goto *label;
    return 0;
}

HB_SEARCH static int find(int depth, unsigned at) {
    if (depth == 5 && at > HIT) return at % 2 ? spin(at) : chase(at);
    if (depth == 5) return at == HIT;
    for (unsigned i = 0; i < 4; i++) {
        if (find(depth + 1, at * 4 + i)) return 1;
    }
    return 0;
}

int main(void) { printf("%d\n", find(0, 0)); }
