// expect: iterative
#include <hbgen.h>
#include <stdio.h>

typedef struct { int a[2]; } two;

static void bump(int *p) { ++*p; }

HB_ITERATIVE static int climb(int n, int *above) {
    int x = n, y = 2 * n;
    two t = {{1, 2}};
    if (!n) return *above;
    bump(_Generic(n, default: t).a);
    const int below = climb(n - 1, &_Generic(n, int: x, default: y));
    bump(above);
    return below * 3 + x + y + t.a[0] + climb(0, &_Generic(n, default: t).a[1]);
}

int main(void) { printf("%d\n", climb(5, &(int){1})); }
