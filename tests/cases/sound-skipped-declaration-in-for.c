// expect: same
// Each iteration needs its own array, though the switch jumps past the declaration.
#include <hbgen.h>
#include <stdio.h>
enum { M = 20000 };
static int a[M];
static void fill(void) {
    for (int i = 0; i < M; i++) a[i] = (i * 7919 + 13) % 10007 - 5000;
}
static long mix(int *b) {
    long s = 0;
    for (int k = 0; k < 64; k++) s = s * 3 % 1000003 + b[k];
    return s;
}
HB_PARALLEL static long f(int n) {
    long t = 0;
    HB_FOR (int i = 0; i < n; i++) {
        switch (a[i] & 1) {
            int buf[64];
        case 0:
            for (int k = 0; k < 64; k++) buf[k] = a[i] + k;
            t += mix(buf);
            break;
        default:
            for (int k = 0; k < 64; k++) buf[k] = a[i] - k;
            t += mix(buf);
            break;
        }
    }
    return t;
}
int main(void) {
    fill();
    printf("%ld\n", (long)(f(M)));
}
