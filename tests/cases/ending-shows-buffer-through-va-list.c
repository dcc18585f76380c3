// expect: same
// The last words show what earlier iterations stored.
#include <hbgen.h>
#include <stdio.h>
#include <stdlib.h>
enum { M = 20000 };
#include <stdarg.h>
static _Noreturn void die(const char *s, ...) {
    va_list v;
    va_start(v, s);
    vprintf(s, v);
    va_end(v);
    exit(0);
}
HB_PARALLEL static long f(int n) {
    char last[2] = "?";
    HB_FOR (int i = 0; i < n; i++) {
        if (i == 15000) die("bad item after %s\n", last);
        last[0] = 'a' + i % 26;
    }
    return last[0];
}
int main(void) {
    printf("%ld\n", (long)(f(M)));
}
