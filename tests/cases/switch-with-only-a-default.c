// expect: parallel
#include <hbgen.h>
#include <stdio.h>
HB_PARALLEL static long f(int n) {
    int less = n;
    if (n < 2) return 1;
    switch (less--) {
    default: break;
    }
    long a = f(less);
    switch (n) {
    default: return a + f(n - 2);
    }
}
int main(void) { printf("%ld\n", f(18)); }
