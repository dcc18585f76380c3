// expect: parallel
// A const member is no constant if its variable is not: the calls write it under another name.
#include "trees.h"
#include <hbgen.h>

static union { const int shown; int stored; } cells[6000];

HB_PARALLEL static long fill(int low, int high) {
    if (high - low < 2) return cells[low].stored = low + 1;
    const int middle = (low + high) / 2;
    return fill(low, middle) + fill(middle, high) + cells[low].shown;
}

int main(void) { printf("%ld\n", fill(0, 6000)); }
