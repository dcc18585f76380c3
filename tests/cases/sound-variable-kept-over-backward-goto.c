// expect: iterative
// flags: -Wno-unknown-warning-option -Wno-maybe-uninitialized -Wno-sometimes-uninitialized
#include <hbgen.h>
#include "trees.h"

HB_ITERATIVE static int f(int n) {
    int round = 0;
    if (!n) return 1;
again: {
    int kept = f(n - 1);
    round += kept > 0;
    if (round > 1) goto done;
}
    int kept = n * 100;
    goto again;
done:
    return kept + round;
}

int main(void) { printf("%d\n", f(5)); }
