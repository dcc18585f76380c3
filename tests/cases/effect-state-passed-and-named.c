// expect: serial second route
// Only the outermost call writes, and its later calls read the same number by name.
#include "trees.h"
#include <hbgen.h>

static unsigned bonus;

HB_PARALLEL static uint64_t weigh(const node *n, int depth, unsigned *given) {
    if (!n) return bonus;
    const uint64_t left = weigh(n->bs[0], depth + 1, given);
    if (depth == 0) *given += 5;
    return mix(left, weigh(n->bs[1], depth + 1, given));
}

static uint64_t start(const node *root, unsigned *given) { return weigh(root, 0, given); }

int main(void) {
    unsigned *const place = &bonus;
    printf("%llu\n", (unsigned long long)start(irregular(5000), place));
    return 0;
}
