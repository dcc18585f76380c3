// expect: error
// options: -Werror
#include <hbgen.h>
#include "trees.h"

static int nodes;

HB_PARALLEL static void count(const node *n) {
    if (!n) return;
    if (nodes++ == 1 << 30) return; // diagnosed here
    count(n->bs[0]);
    count(n->bs[1]);
}

int main(void) { ON_EACH_SHAPE((count(t), nodes)) }
