// expect: parallel
// Calls that overlap each need a temporary of their own.
#include "trees.h"
#include <hbgen.h>

typedef struct { int cell[12]; } board;

static board with(const int *old, int at, int value) {
    board b;
    for (int i = 0; i < 12; i++) b.cell[i] = i == at ? value : old[i];
    return b;
}

static uint64_t score(const int *cell) {
    uint64_t h = 0;
    for (int i = 0; i < 12; i++) h = mix(h, (uint64_t)cell[i]);
    return h;
}

HB_PARALLEL static uint64_t pair(int d, const int *cell) {
    if (!d) return score(cell);
    return mix(pair(d - 1, with(cell, d, 1).cell), pair(d - 1, with(cell, d, 2).cell));
}

HB_PARALLEL static uint64_t each(int d, const int *cell) {
    uint64_t h = score(cell);
    for (int i = 0; i < d; i++) h = mix(h, each(d - 1, with(cell, d, i).cell));
    return h;
}

int main(void) {
    const int start[12] = {0};
    print_number(pair(11, start));
    print_number(each(7, start));
}
