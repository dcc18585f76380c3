// expect: error stack's position
#include <hbgen.h>
#include <stdint.h>
#include <stdlib.h>

static struct { uintptr_t lowest; } limits;

static void fail(void) { exit(3); }

static void check(const void *at) {
    if ((uintptr_t)at >= limits.lowest) return;
    fail();
}

static void enter(void) {
    int probe = 0;
    check(&probe);
}

HB_ITERATIVE static int descend(long left) {
    enter(); // diagnosed here
    return left ? descend(left - 1) + 1 : 0;
}

int main(void) {
    limits.lowest = (uintptr_t)__builtin_frame_address(0) - 100000;
    return descend(1000000) < 0;
}
