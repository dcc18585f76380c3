// expect: parallel
// Each access starts in one row or member, and goes on into the next.
#include "trees.h"
#include <hbgen.h>

HB_PARALLEL static uint64_t rows(const node *n) {
    if (!n) return 1;
    uint64_t grid[3][2] = {{0}}, copy[4];
    const int row = n->v & 1;
    grid[row + 1][0] = rows(n->bs[0]);
    memcpy(copy, grid[row], sizeof copy);
    return mix(copy[2], rows(n->bs[1]));
}

HB_PARALLEL static uint64_t members(const node *n) {
    if (!n) return 1;
    struct { uint64_t keys[2], sum; } whole = {{0}, 0};
    uint64_t copy[3];
    whole.sum = members(n->bs[0]);
    memcpy(copy, &whole.keys, sizeof whole);
    return mix(copy[2], members(n->bs[1]));
}

int main(void) {
    const node *t = irregular(4000);
    print_number(rows(t));
    print_number(members(t));
}
