// expect: parallel
#include <alloca.h>
#include <hbgen.h>
#include <stdio.h>
#include <stdlib.h>
HB_PARALLEL static long on_heap(const long *x, int depth) {
    long total = *x;
    for (int i = 0; i < 3 && depth; i++) {
        long *next = malloc(sizeof *next);
        *next = *x * 3 + i;
        total += on_heap(next, depth - 1) % 1009;
        free(next);
    }
    return total;
}
HB_PARALLEL static long on_stack(const long *x, int depth) {
    if (!depth) return *x % 1009;
    const long left = on_stack(x, depth - 1);
    long *next = alloca(sizeof *next);
    *next = *x + depth;
    return left + on_stack(next, depth - 1);
}
int main(void) { printf("%ld %ld\n", on_heap(&(long){1}, 9), on_stack(&(long){1}, 14)); }
