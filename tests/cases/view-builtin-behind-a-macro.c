// expect: parallel
#include <hbgen.h>
#include "trees.h"

// The compilers take different branches, and only one of them takes the address of `total`.
#if __GNUC__ >= 5
#define WRAPS(a, b, total) __builtin_add_overflow(a, b, &total)
#else
#define WRAPS(a, b, total) (first = (a), (total = first + (b)) < first)
#endif

HB_PARALLEL static uint64_t hash(const node *n) {
    if (!n) return UINT64_MAX / 3;
    uint64_t first = 0, total;
    const int carry = WRAPS(hash(n->bs[0]), hash(n->bs[1]), total);
    (void)first;
    return mix(total, (uint64_t)(n->v + carry));
}

int main(void) { ON_EACH_SHAPE(hash(t)) }
