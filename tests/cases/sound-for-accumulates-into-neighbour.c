// expect: same
#include <hbgen.h>
#include "trees.h"

static void spread(long *cell, long amount) { cell[0] += amount, cell[1] = cell[1] * 3 + amount; }

int main(void) {
    long cells[20001] = {0};
    uint64_t h = 0;
    HB_FOR (int i = 0; i < 20000; i++) spread(&cells[i], i % 17);
    for (int i = 0; i < 20001; i++) h = mix(h, (uint64_t)cells[i]);
    print_number(h);
}
