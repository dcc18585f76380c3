// expect: parallel
// Arrays, a struct, a number and a pointer at file scope, named by macros and by two functions.
#include <hbgen.h>
#include <stdio.h>
#include <stdlib.h>

enum { N = 8 };
static char columns[N], rising[2 * N];
static struct { char falling[2 * N]; } lines;
static int *queens, row;
#define FALLING(column) lines.falling[row - (column) + N]

static int is_free(int column) { return !columns[column] && !rising[row + column] && !FALLING(column); }
static void set(int column, char value) { columns[column] = rising[row + column] = FALLING(column) = value; }

static void show(void) {
    for (int i = 0; i < N; i++) printf("%d", queens[i]);
    putchar(' ');
}

static long try_column(int column);

HB_PARALLEL static long place(void) {
    HB_WORKSPACE(columns, N);
    HB_WORKSPACE(rising, 2 * N);
    HB_WORKSPACE(&lines, 1);
    HB_WORKSPACE(&row, 1);
    HB_WORKSPACE(queens, N);
    long ways = 0;
    if (row == N) return show(), 1;
    for (int column = 0; column < N; column++) ways += try_column(column);
    return ways;
}

static long try_column(int column) {
    if (!is_free(column)) return 0;
    set(column, 1);
    queens[row++] = column;
    const long ways = place();
    row--;
    set(column, 0);
    return ways;
}

int main(void) {
    queens = calloc(N, sizeof *queens);
    printf("%ld\n", place());
    printf("%ld\n", try_column(3));
    printf("%d %d\n", row, is_free(0));
    free(queens);
}
