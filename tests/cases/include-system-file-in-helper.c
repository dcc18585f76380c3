// expect: same 'checked' is left recursive
// options: -Werror
#include <hbgen.h>
#include <stdio.h>

static long depth(int n);

static long checked(int n) {
#include <iso646.h> // diagnosed here
    return n and n < 9 ? depth(n) : 0;
}

HB_ITERATIVE static long depth(int n) { return n == 5 ? checked(4) : n ? depth(n - 1) * 3 % 1001 + 1 : 0; }

int main(void) { printf("%ld\n", depth(300000)); }
