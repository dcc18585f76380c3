// expect: parallel
// The header tests each link itself, so it does not rely on the assertion.
#include "trees.h"
#include <assert.h>
#include <hbgen.h>

static uint64_t hash(const node *first) {
    uint64_t total = 0;
    HB_FOR (const node *n = first; n != NULL; n = n->bs[0]) {
        assert(n->v < 100);
        total = mix(total, (uint64_t)n->v);
    }
    return total;
}

int main(void) { print_number(hash(chain(4000, 0))); }
