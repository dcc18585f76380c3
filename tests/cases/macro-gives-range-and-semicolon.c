// expect: iterative
#include <hbgen.h>
#include "trees.h"

#define SMALL 1 ... 5
#define BELOW(n) walk((n) - 1);

HB_ITERATIVE static uint64_t walk(int n) {
    if (!n) return 1;
    __extension__({
        switch (n % 9) {
        case SMALL: return ({ const uint64_t own = (uint64_t)n; own + BELOW(n); });
        default: break;
        }
    });
    return walk(n - 1) * 3;
}

int main(void) { print_number(walk(20000)); }
