// expect: parallel
#include "trees.h"
#include <hbgen.h>

typedef struct { _Alignas(64) uint64_t v; } line;
typedef uint64_t spaced __attribute__((aligned(32)));
typedef struct __attribute__((packed)) { char tag; uint64_t v; } tight;

static uint64_t offset(const void *p, size_t alignment) { return (uintptr_t)p % alignment; }

HB_PARALLEL static line walk(int d, line in, tight packed) {
    if (!d) return (line){in.v + packed.v};
    const spaced fixed = in.v + 1;
    spaced plain = in.v + 2;
    line held = {in.v * 3};
    const tight next = {1, packed.v + 1};
    line sum = walk(d - 1, (line){in.v + 1}, next);
    for (int i = 0; i < 2; i++) {
        const spaced own = (uint64_t)i;
        const uint64_t misplaced = offset(&own, 32);
        sum.v = mix(sum.v, walk(d - 1, (line){misplaced + own}, packed).v);
    }
    return (line){mix(sum.v, next.v + offset(&fixed, 32) + offset(&plain, 32) + offset(&held, 64))};
}

int main(void) { print_number(walk(7, (line){1}, (tight){0, 2}).v); }
