// expect: iterative
#include <hbgen.h>
#include <limits.h>
#include <stdio.h>

#ifdef __clang__
#define WRAPPING
#define OVERFLOWS(x) ((x) > INT_MAX - 1000)
#else
#define WRAPPING __attribute__((optimize("wrapv")))
#define OVERFLOWS(x) ((x) + 1000 < (x))
#endif

WRAPPING static int count(int n, int base);

HB_ITERATIVE static int count(int n, int base) {
    if (!n) return 0;
    const int below = count(n - 1, base);
    return (below * 3 + OVERFLOWS(base - n)) % 10007;
}

int main(int argc, char **argv) { printf("%d\n", count(20000, INT_MAX - argc - !argv)); }
