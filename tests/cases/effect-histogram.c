// expect: parallel
#include <hbgen.h>
#include "trees.h"
HB_PARALLEL void tally(const node *n, int *bins) {
    if (!n) return;
    bins[n->v % 2]++;
    tally(n->bs[0], bins);
    tally(n->bs[1], bins);
}
int main(void) { int bins[2] = {0}; tally(irregular(400000), bins); print_number(bins[0] + bins[1]); }
