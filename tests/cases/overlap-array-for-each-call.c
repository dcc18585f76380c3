// expect: parallel
// Each call gets an array that its iteration has allocated and filled.
#include <alloca.h>
#include <hbgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static int is_safe(const char *columns, int row) {
    for (int i = 0; i < row; i++) {
        if (columns[i] == columns[row] || abs(columns[i] - columns[row]) == row - i) return 0;
    }
    return 1;
}

HB_PARALLEL static int on_stack(int size, int row, const char *columns) {
    char *next;
    int *counts, total = 0, i;
    if (row == size) return 1;
    counts = alloca((size_t)size * sizeof *counts);
    memset(counts, 0, (size_t)size * sizeof *counts);
    for (i = 0; i < size; i++) {
        next = alloca((size_t)row + 1);
        memcpy(next, columns, (size_t)row);
        next[row] = (char)i;
        if (is_safe(next, row)) counts[i] = on_stack(size, row + 1, next);
    }
    for (i = 0; i < size; i++) total = total * 3 % 10007 + counts[i];
    return total;
}

static char *longer(const char *columns, int row) {
    char *copy = malloc((size_t)row + 1);
    for (int i = 0; i < row; i++) copy[i] = columns[i];
    return copy;
}

HB_PARALLEL static int on_heap(int size, int row, const char *columns) {
    if (row == size) return 1;
    int total = 0;
    for (int i = 0; i < size; i++) {
        char *next = longer(columns, row);
        next[row] = (char)i;
        if (is_safe(next, row)) total = total * 3 % 10007 + on_heap(size, row + 1, next);
        free(next);
    }
    return total;
}

int main(void) { printf("%d %d\n", on_stack(8, 0, ""), on_heap(8, 0, "")); }
