// expect: same
// An effect reads memory that is changed, or gone, before a branch that runs ahead has the turn.
#include <hbgen.h>
#include "trees.h"

enum { COUNT = 1024 };
static uint64_t hash;
static const unsigned *lent[COUNT];

static unsigned note_block(const unsigned *block) {
    hash = mix(hash, block[hash % 2]);
    return 5;
}

HB_PARALLEL static void stores_afterwards(unsigned at) {
    if (at >= COUNT) return;
    unsigned *block = calloc(2, sizeof *block);
    block[0] = note_block(block);
    stores_afterwards(2 * at);
    stores_afterwards(2 * at + 1);
}

static void lend(unsigned at, const unsigned **slot) {
    const unsigned own[2] = {at, 3 * at};
    *slot = own;
    const unsigned *again = lent[at];
    hash = mix(hash, again[hash % 2]);
    *slot = NULL;
}

HB_PARALLEL static void lends_a_local(unsigned at, const unsigned **slots) {
    if (at >= COUNT) return;
    lend(at, slots + at);
    lends_a_local(2 * at, slots);
    lends_a_local(2 * at + 1, slots);
}

int main(void) {
    stores_afterwards(1);
    lends_a_local(1, lent);
    print_number(hash);
}
