// expect: parallel
// Other members and elements of one object are no second route.
#include "trees.h"
#include <hbgen.h>

static struct { long count, limit; } job = {0, 50};

HB_PARALLEL static void tally(const node *n, long *count, long *sum, const long *scale) {
    if (!n) return;
    if (n->v < job.limit) ++*count;
    *sum += n->v * *scale;
    tally(n->bs[0], count, sum, scale);
    tally(n->bs[1], count, sum, scale);
}

int main(void) {
    long numbers[2] = {0, 3};
    tally(irregular(5000), &job.count, &numbers[0], &numbers[1]);
    printf("%ld %ld\n", job.count, numbers[0]);
    return 0;
}
