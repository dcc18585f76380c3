// expect: parallel
#include <hbgen.h>
#include <stdio.h>
HB_PARALLEL static void ways(int left, long *answer) {
    long part;
    *answer = left == 0;
    for (int step = 1; step <= 3 && step <= left; step++) {
        ways(left - step, &part);
        *answer += part;
    }
}
int main(void) {
    long n;
    ways(25, &n);
    printf("%ld\n", n);
}
