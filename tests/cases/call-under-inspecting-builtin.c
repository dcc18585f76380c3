// expect: iterative
#include <hbgen.h>
#include "trees.h"

static uint64_t calls;
#define TWICE(x) (__builtin_constant_p(x) ? (x) * 2 : mix((x), 2))

HB_ITERATIVE static uint64_t walk(const node *n) {
    if (!n) return ++calls;
    const uint64_t left = TWICE(walk(n->bs[0]));
    return left + (uint64_t)__builtin_classify_type(walk(NULL)) + walk(n->bs[1]);
}

int main(void) { ON_EACH_SHAPE(walk(t)) }
