// expect: parallel
// explain: folds into a private total
// explain: defers its text
// What follows the loop sees all that its iterations did, by any route.
#include <hbgen.h>
#include <stdio.h>
#include <stdlib.h>
static double mean;
static long survey(const int *values, int n, int *greatest, const int *same_as_greatest) {
    long *bins = calloc(1000, sizeof *bins);
    HB_FOR (int i = 0; i < n; i++) {
        bins[values[i]]++;
        mean += values[i] / (double)n;
        if (values[i] > *greatest) *greatest = values[i];
        if (values[i] == 7) printf("seven at %d\n", i);
    }
    const long result = bins[3] * 1000 + *same_as_greatest;
    free(bins);
    return result;
}
int main(void) {
    static int values[60000];
    int greatest = 0;
    for (int i = 0; i < 60000; i++) values[i] = (int)(i * 2654435761u % 1000);
    printf("%ld\n", survey(values, 60000, &greatest, &greatest));
    printf("%a\n", mean);
}
