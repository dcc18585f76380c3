// expect: parallel
// explain-not: stays serial
#include <hbgen.h>
#include <stdio.h>

static long count(char *used, int left) {
    HB_WORKSPACE(used, 7);
    long ways = !left;
    HB_FOR (int i = 0; i < 7; i++) {
        if (!left || used[i] || (i && used[i - 1] == left + 1)) continue;
        used[i] = (char)left;
        ways += count(used, left - 1);
        used[i] = 0;
    }
    return ways;
}

static int scratch[16];

static long sweep(int n) {
    HB_WORKSPACE(scratch, 16);
    long sum = 0;
    HB_FOR (int i = 0; i < n; i++) {
        for (int j = 0; j < 16; j++) scratch[j] = i * j % 11 + (j ? scratch[j - 1] : 0);
        const int last = scratch[15];
        sum += last;
    }
    return sum;
}

int main(void) {
    char used[7] = {0};
    printf("%ld\n", count(used, 7));
    printf("%ld\n", sweep(5000));
}
