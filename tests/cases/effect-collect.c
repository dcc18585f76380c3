// expect: parallel
// Appends each solution to an array, through a global count.
#include <hbgen.h>
#include <stdio.h>
static int found;
HB_PARALLEL static void subsets(unsigned *out, int i, int left, unsigned chosen) {
    if (i == 21) {
        if (left == 0) out[found++] = chosen;
        return;
    }
    subsets(out, i + 1, left, chosen);
    subsets(out, i + 1, left - (i + 1), chosen | 1u << i);
}
int main(void) {
    static unsigned out[1 << 18];
    unsigned long h = 0;
    subsets(out, 0, 115, 0);
    for (int i = 0; i < found; i++) h = h * 31 + out[i];
    printf("%d %lu\n", (int)found, h);
}
