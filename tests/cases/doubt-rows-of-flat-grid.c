// expect: serial another one writes
#include <hbgen.h>
#include "trees.h"

static void smooth(double *u, int n) {
    HB_FOR (int i = 1; i < n; i++)
        for (int j = 0; j < n; j++) u[i * n + j] += u[(i - 1) * n + j] / 2;
}

int main(void) {
    static double u[200 * 200] = {1, 2, 3};
    smooth(u, 200);
    printf("%a\n", u[199 * 200 + 1]);
}
