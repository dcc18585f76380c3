// expect: iterative
#include <hbgen.h>
#include "trees.h"

static int ticks;
static void tick(int *amount) { ticks += *amount; }
static int weigh(int v) {
    __attribute__((cleanup(tick))) int amount = v;
    return v + 1;
}

HB_ITERATIVE static long sum(const node *n) {
    if (!n) return ticks % 7;
    long left = sum(n->bs[0]);
    return left + weigh(n->v) + sum(n->bs[1]);
}

int main(void) { ON_EACH_SHAPE(sum(t)) }
