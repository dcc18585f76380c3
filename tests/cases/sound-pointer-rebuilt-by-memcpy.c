// expect: iterative
#include <hbgen.h>
#include "trees.h"

static void bump(uintptr_t bits) {
    long *place;
    memcpy(&place, &bits, sizeof place);
    ++*place;
}

static long ticks;
HB_ITERATIVE static long f(const node *n, uintptr_t counter) {
    if (!n) return 0;
    bump(counter);
    return f(n->bs[0], counter) + f(n->bs[1], counter) + ticks % 5;
}

int main(void) { ON_EACH_SHAPE(f(t, (uintptr_t)&ticks)) }
