// expect: iterative
#include <hbgen.h>
#include "trees.h"

#define EIGHT(i) for (int i = 0; i < 8; i++)

// Written out, these would be 262,144 calls.
HB_ITERATIVE static long count(int n) {
    long sum = 1;
    if (n) EIGHT(a) EIGHT(b) EIGHT(c) EIGHT(d) EIGHT(e) EIGHT(f) sum += count(n - 1);
    return sum;
}

int main(void) { printf("%ld\n", count(1)); }
