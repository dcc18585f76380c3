// expect: serial may touch
// The two parameters are one array.
#include <hbgen.h>
#include "trees.h"

HB_PARALLEL static long total(const long *in, long *out, int count) {
    if (count == 1) return *out = *in + 1;
    long left = total(in, out, count / 2);
    long last = in[count / 2 - 1];
    return left + last * 5 + total(in + count / 2, out + count / 2, count - count / 2);
}

int main(void) {
    static long a[5000];
    printf("%ld\n", total(a, a, 5000));
}
