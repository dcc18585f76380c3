// expect: parallel
// The two calls are independent, though one goes to another annotated function.
#include <hbgen.h>
#include <stdio.h>
HB_ITERATIVE static long twig(long x, int n) { return n ? twig(x * 3 % 1000003, n - 1) ^ x : x; }
HB_PARALLEL static long trunk(int i) {
    if (i == 0) return 0;
    long rest = trunk(i - 1);
    long side = twig(i, 20000);
    return rest + side;
}
int main(void) { printf("%ld\n", trunk(200)); }
