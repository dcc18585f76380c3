// expect: same
// flags: -Wno-uninitialized -Wno-maybe-uninitialized -Wno-unknown-warning-option
// The pointer gets a new block only in every third iteration.
#include <hbgen.h>
#include <stdio.h>
#include <stdlib.h>
HB_PARALLEL static unsigned long walk(int depth, int width) {
    unsigned long total = depth, *batch;
    for (int i = 0; i < width && depth; i++) {
        if (i % 3 == 0) batch = calloc(1, sizeof *batch);
        total += batch[0];
        batch[0] = walk(depth - 1, width);
    }
    return total;
}
int main(void) { printf("%lu\n", walk(5, 6)); }
