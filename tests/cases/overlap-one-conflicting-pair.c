// expect: parallel
// explain: overlaps with column_sums
// explain: keeps its order with column_sums.* on line 19
// Only the split over rows shares its output, so only that pair waits.
#include <hbgen.h>
#include <stdio.h>
enum { N = 2048 };
static int grid[N * N];
static long sums[N];
HB_PARALLEL static void column_sums(long *out, const int *m, int rows, int cols) {
    if (rows * cols <= 256) {
        for (int r = 0; r < rows; r++)
            for (int c = 0; c < cols; c++) out[c] += m[r * N + c];
    } else if (cols >= rows) {
        column_sums(out, m, rows, cols / 2);
        column_sums(out + cols / 2, m + cols / 2, rows, cols - cols / 2);
    } else {
        column_sums(out, m, rows / 2, cols);
        column_sums(out, m + rows / 2 * N, rows - rows / 2, cols);
    }
}
int main(void) {
    long h = 0;
    for (int i = 0; i < N * N; i++) grid[i] = i % 1001;
    column_sums(sums, grid, N, N);
    for (int c = 0; c < N; c++) h += sums[c] * (c % 5);
    printf("%ld\n", h);
}
