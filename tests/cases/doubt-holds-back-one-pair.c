// expect: same given to the other
// explain: overlaps with
#include <hbgen.h>
#include "trees.h"

HB_PARALLEL static void step(unsigned *out, const unsigned *in, int depth) {
    unsigned a, b, c;
    if (!depth) {
        *out = *in * 5 + 1;
        return;
    }
    step(&a, in, depth - 1);
    step(&b, in, depth - 1);
    step(&c, &b, depth - 1);
    *out = a ^ c >> 1;
}

int main(void) {
    unsigned in = 3, out;
    step(&out, &in, 7);
    print_number(out);
}
