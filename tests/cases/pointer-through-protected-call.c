// expect: same 'protect' is left recursive: it calls setjmp
// options: -Werror
// Only a pointer puts the helper in the cycle, so its refusal is no error.
#include <hbgen.h>
#include <setjmp.h>
#include <stdio.h>

static long protect(long (*body)(int), int n) {
    jmp_buf escape;
    if (setjmp(escape)) return 0; // diagnosed here
    return body(n);
}

HB_ITERATIVE static long depth(int n) { return n == 5 ? protect(depth, 4) : n ? depth(n - 1) * 3 % 1001 + 1 : 0; }

int main(void) { printf("%ld\n", depth(300000)); }
