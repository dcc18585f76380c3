// expect: parallel
#include <complex.h>
#include <hbgen.h>
#include <stdio.h>

#define EXTENSION __extension__

HB_PARALLEL static double complex spiral(int n) {
    if (!n) return 1;
    __extension__ __int128 wide = (__int128)n << 70;
    __extension__ typedef unsigned __int128 huge;
    EXTENSION static const __int128 one = 1;
    __extension__ struct { int n, none[0]; } counted = {.n = n};
    double complex z = spiral(n - 1) * I + spiral(n - 1);
    return z + (double)(wide >> 69) + (double)((huge)one + (huge)counted.n);
}

__extension__ typedef __int128 wide;

HB_ITERATIVE static long product(int n) {
    static wide scale = 3;
    return n ? (long)((scale++ + 1) % 5 * product(0) + (n & 1 ? (wide)product(n - 1) : -1) % 99) : 1;
}

int main(void) { printf("%a %ld\n", creal(spiral(14)), product(9)); }
