// expect: same
// Unknown code in a statement is no sign that the rest of it is under a lock.
#include "trees.h"
#include <hbgen.h>

static uint64_t (*volatile scramble)(uint64_t, uint64_t) = mix;

static void add(uint64_t *hash, uint64_t term) { *hash = mix(*hash, term); }

HB_PARALLEL_UNCHECKED static uint64_t run(int depth, uint64_t (*term)(uint64_t, uint64_t)) {
    if (depth) return run(depth - 1, term);
    uint64_t hash = 0;
    HB_FOR (uint64_t i = 0; i < 50000; i++) {
        switch (i & 1) {
        case 0: add(&hash, term(i, i)); break;
        default: add(&hash, 1);
        }
    }
    return hash;
}

int main(void) { print_number(run(1, scramble)); }
