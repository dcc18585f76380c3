// expect: error stack's position
#include <hbgen.h>
#include <stdint.h>
#include <stdlib.h>

static uintptr_t lowest;
static int overflowed;

static void stack_now(uintptr_t *out) {
#ifdef __x86_64__
    __asm__("movq %%rsp, %0" : "=r"(*out));
#else
    __asm__("mov %0, sp" : "=r"(*out));
#endif
}

static void check(void) {
    uintptr_t now;
    stack_now(&now);
    if (now < lowest) overflowed = 1;
}

HB_ITERATIVE static int descend(long left) {
    check();
    if (overflowed) return -1; // diagnosed here
    return left ? descend(left - 1) + 1 : 0;
}

int main(void) {
    stack_now(&lowest);
    lowest -= 100000;
    return descend(1000000) < 0;
}
