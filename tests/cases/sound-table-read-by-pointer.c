// expect: same
// Each call stores its own element of a global, and its parent reads that through a pointer.
#include <hbgen.h>
#include <stdio.h>

enum { COUNT = 2047 };
static unsigned table[COUNT], slot_of[COUNT];

HB_PARALLEL static unsigned walk(unsigned at, const unsigned *view) {
    table[slot_of[at]] = at * 7 + 1;
    if (2 * at + 1 >= COUNT) return at;
    unsigned total = walk(2 * at + 1, view);
    total += view[slot_of[2 * at + 1]];
    return total + walk(2 * at + 2, view);
}

int main(void) {
    for (unsigned i = 0; i < COUNT; i++) slot_of[i] = i * 5 % COUNT;
    printf("%u\n", walk(0, table));
}
