// expect: serial memo table
#include <hbgen.h>
#include "trees.h"

HB_PARALLEL static uint64_t ways(uint64_t *memo, int n) {
    if (n < 2) return 1;
    if (memo[n]) return memo[n];
    uint64_t result = ways(memo, n / 2) + ways(memo, n / 3);
    memo[n] = result; // diagnosed here
    return result;
}

int main(void) {
    static uint64_t memo[100001];
    print_number(ways(memo, 100000));
}
