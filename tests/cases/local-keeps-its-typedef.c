// expect: parallel
#include "trees.h"
#include <hbgen.h>

typedef float vec4[4] __attribute__((aligned(16)));
typedef const int fixed_row[3];
typedef int unaligned __attribute__((vector_size(16), aligned(1), may_alias));
typedef struct { int a, b; } pair;

static _Alignas(16) char bytes[200];

__attribute__((noinline)) static uint64_t offset(const void *p) { return (uintptr_t)p % 16; }

HB_PARALLEL static uint64_t walk(const node *n, const float *from) {
    if (!n) return offset(from);
    int odd[1] = {n->v};
    const vec4 one = {1, 2}, rows[2] = {{1, 2, 3, 4}, {5, 6, 7, (float)n->v}};
    fixed_row grid[2] = {{1, 2, 3}, {4, 5, n->v}};
    vec4 some[n->v % 3 + 1];
    some[0][0] = 1;
    __auto_type loose = (const unaligned *)(bytes + n->v);
    const __typeof__(*loose) *next = loose + 1;
    struct { char tag; int v; } __attribute((packed)) tight = {1, n->v};
    const uint64_t left = walk(n->bs[0], (const vec4){1}), right = walk(n->bs[1], one);
    const unaligned sum = (*loose + *next) * *next;
    return mix(left, right) + offset(rows) + offset(some) + sizeof rows + sizeof tight +
           (uint64_t)(odd[0] + (int)rows[1][3] + grid[1][2] + sum[0] + sum[3] + tight.v);
}

HB_ITERATIVE static int count(int left) {
    _Atomic pair both = (pair){left, 2};
    const int below = left ? count(left - 1) : 0;
    const pair read = both;
    return below + read.a;
}

int main(void) {
    print_number(walk(irregular(2000), NULL));
    print_number((uint64_t)count(100));
}
