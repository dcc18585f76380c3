// expect: error stack's position
#include <hbgen.h>
#include <stdint.h>
#include <stdlib.h>

#ifdef __x86_64__
register uintptr_t stack_now __asm__("rsp");
#else
register uintptr_t stack_now __asm__("sp");
#endif
static uintptr_t lowest;

HB_ITERATIVE static int descend(long left) {
    left = stack_now < lowest ? 0 : left;
    return left ? descend(left - 1) + 1 : 0;
}

int main(void) {
    lowest = stack_now - 100000;
    return descend(1000000) < 0;
}
