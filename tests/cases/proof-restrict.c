// expect: parallel
#include <hbgen.h>
#include "trees.h"

HB_PARALLEL static long total(const long *restrict in, long *restrict firsts, int count) {
    if (count == 1) return *in;
    long left = total(in, firsts, count / 2);
    long middle = in[count / 2];
    long right = total(in + count / 2, firsts + count / 2, count - count / 2);
    firsts[count / 2] = left;
    return left + right * 3 % 1001 + middle;
}

int main(void) {
    static long in[5000], firsts[5000];
    for (int i = 0; i < 5000; i++) in[i] = i * 7 % 13;
    printf("%ld\n", total(in, firsts, 5000));
    printf("%ld\n", firsts[1250]);
}
