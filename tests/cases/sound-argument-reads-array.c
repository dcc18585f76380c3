// expect: serial must come before
// The second call's argument reads what the first call wrote.
#include <hbgen.h>
#include <stdio.h>
HB_PARALLEL static void scan(long *a, int lo, int hi, long carry) {
    if (hi - lo == 1) { a[lo] += carry; return; }
    int mid = lo + (hi - lo) / 2;
    scan(a, lo, mid, carry);
    scan(a, mid, hi, a[mid - 1]);
}
int main(void) {
    long a[8] = {1, 2, 3, 4, 5, 6, 7, 8};
    scan(a, 0, 8, 0);
    printf("%ld\n", a[7]);
}
