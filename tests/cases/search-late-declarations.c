// expect: parallel
// The second call's out-parameter is declared after the test of the first.
#include <hbgen.h>
#include <stdio.h>

HB_SEARCH static int count(unsigned key, int depth, unsigned *out) {
    if (!depth) {
        *out = key;
        return key == 3000 ? -1 : 0;
    }
    unsigned left;
    if (count(2 * key, depth - 1, &left) < 0) return -1;
    unsigned right;
    if (count(2 * key + 1, depth - 1, &right) < 0) return -1;
    *out = left * 31 + right;
    return 0;
}

int main(void) {
    unsigned total = 0;
    const int status = count(1, 10, &total);
    printf("%d %u\n", status, total);
    printf("%d\n", count(1, 11, &total));
}
