// expect: same recursion remains on the C stack, in 'size'
// options: -Werror
#include <hbgen.h>
#include "trees.h"

static uint64_t size(const node *n) { return n ? size(n->bs[0]) + size(n->bs[1]) + 1 : 0; } // diagnosed here

HB_ITERATIVE static uint64_t spine(const node *n) { return n ? mix(spine(n->bs[0]), size(n->bs[1])) : 0; }

int main(void) { print_number(spine(irregular(300))); }
