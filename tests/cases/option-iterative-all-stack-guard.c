// expect: same left recursive: .*stack's position
// options: --iterative-all
#include <stdint.h>
#include <stdio.h>

static uintptr_t lowest;
static volatile long unwound;

static uintptr_t stack_now(void) { return (uintptr_t)__builtin_frame_address(0); }

static int descend(long left) {
    if (stack_now() < lowest) return -1; // diagnosed here
    const int result = left ? descend(left - 1) : 0;
    unwound++;
    return result;
}

int main(void) {
    lowest = stack_now() - 64 * 1024;
    puts(descend(1000000) < 0 ? "stopped by the guard" : "ran to the end");
}
