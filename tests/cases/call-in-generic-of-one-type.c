// expect: iterative
#include <hbgen.h>
#include "trees.h"

static uint64_t calls;
static uint64_t from_int(const int *p) { return (uint64_t)*p; }
static uint64_t from_long(const long *p) { return (uint64_t)*p * 100; }
#define SHOW(x) _Generic((x), int: from_int(&(int){(int)(x)}), long: from_long(&(long){(x)}))
#define IS_LONG(x) (__builtin_types_compatible_p(__typeof__(x), long) ? 1 : 0)

// The type of the result does not say which arm is chosen, and the first never is.
HB_ITERATIVE static uint64_t walk(const node *n) {
    if (!n) return ++calls;
    const long v = n->v;
    const uint64_t left = _Generic(v, int: walk(0), char: "no", long: walk(n->bs[0]));
    const uint64_t right = __builtin_choose_expr(!IS_LONG(v), walk(0), walk(n->bs[1]));
    return mix(mix(left, right), SHOW(v));
}

int main(void) { ON_EACH_SHAPE(walk(t)) }
