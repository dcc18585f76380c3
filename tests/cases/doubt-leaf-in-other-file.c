// expect: serial cannot see into
// Both halves hand the same writable pointer to code that hbgen cannot see.
#include <hbgen.h>
#include <stdio.h>
enum { N = 1 << 16, W = 256 };
static void add_row(long *c, const long *row) {
    for (int j = 0; j < W; j++) c[j] += row[j];
}
void (*volatile kernel)(long *, const long *) = add_row; /* stands for a library routine */
static long table[W + 7], total[W];

HB_PARALLEL static void add_rows(long *c, int first, int count) {
    if (count == 1) {
        kernel(c, table + first % 7);
        return;
    }
    add_rows(c, first, count / 2);
    add_rows(c, first + count / 2, count - count / 2);
}
int main(void) {
    long s = 0;
    for (int j = 0; j < W + 7; j++) table[j] = j;
    for (int r = 0; r < 30; r++) add_rows(total, 0, N);
    for (int j = 0; j < W; j++) s += total[j];
    printf("%ld\n", s);
}
