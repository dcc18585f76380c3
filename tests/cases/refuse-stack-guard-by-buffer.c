// expect: error stack's position
#include <hbgen.h>
#include <stdint.h>
#include <stdlib.h>

static uintptr_t base;

HB_ITERATIVE static int descend(long left) {
    volatile char pad[256];
    pad[0] = 0;
    if (base - (uintptr_t)pad > 100000) return pad[0] - 1; // diagnosed here
    return left ? descend(left - 1) + 1 : 0;
}

int main(void) {
    char first;
    base = (uintptr_t)&first;
    return descend(1000000) < 0;
}
