// Counts the subsets of 1..n that have a given sum, and the calls made, in global counters.
#include <hbgen.h>

static long subsets_tried, subsets_found;

HB_PARALLEL static void subsets(int n, int wanted) {
    subsets_tried++;
    if (wanted == 0) {
        subsets_found++;
        return;
    }
    if (n == 0 || wanted < 0) return;
    subsets(n - 1, wanted - n);
    subsets(n - 1, wanted);
}
