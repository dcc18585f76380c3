// expect: same
#include <hbgen.h>
#include "trees.h"

_Noreturn void dump(const long *totals);

int main(void) {
    long totals[2] = {0};
    HB_FOR (int i = 0; i < 50000; i++) {
        totals[i % 2] += i;
        if (i == 40000) dump(totals);
    }
}

#ifndef __HBGEN__ // stands for another file
_Noreturn void dump(const long *totals) {
    printf("%ld %ld\n", totals[0], totals[1]);
    exit(0);
}
#endif
