// expect: parallel
#include <hbgen.h>
#include "trees.h"

static void scale_rows(double *values, const int *starts, int rows) {
    HB_FOR (int i = 0; i < rows; i++)
        for (int k = starts[i]; k < starts[i + 1]; k++) values[k] += i;
}

int main(void) {
    static double values[9000];
    static int starts[3001];
    for (int i = 0; i < 3000; i++) starts[i + 1] = starts[i] + i % 4;
    scale_rows(values, starts, 3000);
    printf("%a\n", values[4000]);
}
