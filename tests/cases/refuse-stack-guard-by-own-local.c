// expect: error stack's position
#include <hbgen.h>
#include <stdint.h>
#include <stdlib.h>

static char *base;

HB_ITERATIVE static int descend(long left) {
    char here;
    if (!base) base = &here;
    const long used = labs(base - &here);
    if (used > 100000) return -1; // diagnosed here
    return left ? descend(left - 1) + 1 : 0;
}

int main(void) {
    base = NULL;
    return descend(1000000) < 0;
}
