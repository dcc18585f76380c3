// expect: error stack's position
#include <hbgen.h>
#include <stdint.h>
#include <stdlib.h>

static uintptr_t lowest;

static uintptr_t stack_now(void) { return (uintptr_t)__builtin_frame_address(0); }
static int too_deep(void) { return stack_now() < lowest; }

HB_ITERATIVE static int descend(long left) {
    if (too_deep()) return -1; // diagnosed here
    return left ? descend(left - 1) + 1 : 0;
}

int main(void) {
    lowest = stack_now() - 100000;
    return descend(1000000) < 0;
}
