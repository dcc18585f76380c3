// expect: serial second route
#include "trees.h"
#include <hbgen.h>

HB_PARALLEL static uint64_t weigh(const node *n, int depth, unsigned *out, const unsigned *in) {
    if (!n) return *in;
    const uint64_t left = weigh(n->bs[0], depth + 1, out, in);
    if (depth == 0) *out += 5;
    return mix(left, weigh(n->bs[1], depth + 1, out, in));
}

int main(void) {
    unsigned bonus = 0;
    printf("%llu\n", (unsigned long long)weigh(irregular(5000), 0, &bonus, &bonus));
    return 0;
}
