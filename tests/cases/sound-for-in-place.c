// expect: parallel
// Two parameters point to one array.
#include <hbgen.h>
#include <stdio.h>
static double a[1000000];
static double scale(double *out, const double *in, int n) {
    double largest = 0;
    HB_FOR (int i = 0; i < n; i++) {
        if (in[i] > largest) largest = in[i];
        out[i] = in[i] * 2;
    }
    return largest;
}
int main(void) {
    for (int i = 0; i < 1000000; i++) a[i] = i;
    printf("%f\n", scale(a, a, 1000000));
}
