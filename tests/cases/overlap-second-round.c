// expect: parallel
// The second round's calls are independent of each other.
#include <hbgen.h>
#include <stdio.h>
HB_PARALLEL static unsigned refine(unsigned x, int depth, unsigned mask) {
    if (depth == 0) return x * 2654435761u + 1;
    unsigned a = x, b = x + 1;
    if (mask & 1) a = refine(a, depth - 1, mask);
    if (mask & 2) b = refine(b, depth - 1, mask);
    if (mask & 4) a = refine(a, depth - 1, mask);
    if (mask & 8) b = refine(b, depth - 1, mask);
    return a ^ (b >> 1);
}
int main(void) { printf("%u\n", refine(1, 12, 15)); }
