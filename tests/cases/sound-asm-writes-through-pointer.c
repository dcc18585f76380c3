// expect: same
// The asm statement's output lies behind a pointer to the caller's local.
#include "trees.h"
#include <hbgen.h>

static void put(uint64_t *place, uint64_t value) { __asm__("" : "=r"(*place) : "0"(value)); }

HB_PARALLEL static void hash(const node *n, uint64_t *out) {
    uint64_t left = 0, right = 0;
    if (!n) {
        put(out, 1);
        return;
    }
    hash(n->bs[0], &left);
    const uint64_t scaled = left * 3;
    hash(n->bs[1], &right);
    put(out, mix(scaled, right));
}

int main(void) {
    uint64_t out;
    hash(irregular(20000), &out);
    print_number(out);
}
