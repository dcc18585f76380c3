// expect: same
#include <hbgen.h>
#include "trees.h"

static long convert(double *out, const long *in, int count) {
    long total = 0;
    HB_FOR (int i = 0; i < count; i++) {
        if (total % 2) total += in[i];
        total++;
        out[i] = 0.5;
    }
    return total;
}

int main(void) {
    long *block = malloc(20000 * sizeof *block);
    for (int i = 0; i < 20000; i++) block[i] = i % 6;
    printf("%ld\n", convert((void *)block, block, 20000));
}
