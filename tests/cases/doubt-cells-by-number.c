// expect: serial visited set
// These divisions split no range.
#include <hbgen.h>
#include "trees.h"

enum { W = 50 };

HB_PARALLEL static int fill(char *seen, int cell) {
    if (seen[cell]) return 0;
    seen[cell] = 1;
    int y = cell / W, x = cell % W;
    return 1 + fill(seen, y * W + (x + 1) % W) + fill(seen, (y + 1) % W * W + x);
}

int main(void) {
    static char seen[W * W];
    printf("%d\n", fill(seen, 0));
}
