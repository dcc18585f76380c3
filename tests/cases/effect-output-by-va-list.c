// expect: same
#define _POSIX_C_SOURCE 200809L
#include <hbgen.h>
#include <stdarg.h>
#include <stdio.h>
static __attribute__((format(printf, 1, 2))) void say(const char *format, ...) {
    va_list values;
    va_start(values, format);
    vdprintf(1, format, values);
    va_end(values);
}
HB_PARALLEL static void scan(int lo, int hi) {
    if (hi - lo == 1) {
        if (lo % 100 == 0) say("%d\n", lo);
        return;
    }
    scan(lo, (lo + hi) / 2);
    scan((lo + hi) / 2, hi);
}
int main(void) { scan(0, 30000); }
