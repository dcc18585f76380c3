// expect: same
#include <hbgen.h>
#include "trees.h"

HB_PARALLEL static uint64_t walk(int n) {
    if (n < 2) return (uint64_t)n;
    const uint64_t a = walk(n - 1);
    void *way = n & 1 ? __extension__ &&odd : __extension__ &&even;
    const uint64_t b = walk(n - 2 + !way);
    __extension__({ goto *way; });
odd:
    return mix(a, b);
even:
    return mix(b, a);
}

int main(void) { print_number(walk(15)); }
