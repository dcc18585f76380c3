// expect: same
// flags: -frounding-math
// A shared sum is rounded in the mode that the call has set around it.
#include <fenv.h>
#include <hbgen.h>
#include <stdio.h>

static double upper_bound;

HB_PARALLEL static void add_up(int first, int size) {
    if (size == 1) {
        const double term = 1.0 / first;
        fesetround(FE_UPWARD);
        upper_bound += term;
        fesetround(FE_TONEAREST);
        return;
    }
    add_up(first, size / 2);
    add_up(first + size / 2, size / 2);
}

int main(void) {
    add_up(1, 4096);
    printf("%a\n", upper_bound);
}
