// expect: iterative
// never-fires: accumulate
#include <hbgen.h>
#include "trees.h"

HB_ITERATIVE static unsigned long walk(const node *n) {
    if (!n) return 1;
    const unsigned long left = walk(n->bs[0]);
    return left + walk(n->bs[1]) + sizeof(char[left % 5 + 1]);
}

int main(void) { ON_EACH_SHAPE(walk(t)) }
