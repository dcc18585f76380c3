// expect: iterative
// never-fires: native
#include "trees.h"
#include <hbgen.h>

HB_ITERATIVE static int count_same(const node *n, const char *above) {
    static const char digits[] = "0123456789";
    if (!n) return 0;
    return (above == digits) + count_same(n->bs[0], digits) + count_same(n->bs[1], digits);
}

int main(void) {
    printf("%d\n", count_same(chain(20000, 2), NULL));
    return 0;
}
