// expect: same
// The last words show a store that stands between the calls.
#include <hbgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>
HB_PARALLEL static long f(int d) {
    if (!d) return 1;
    char tag[2] = "?";
    long a = f(d - 1);
    tag[0] = 'a' + a % 26;
    if (d == 11) {
        _exit(write(1, tag, 1) == 1 ? 0 : 3);
    }
    return a + f(d - 1);
}
int main(void) {
    printf("%ld\n", (long)(f(11)));
}
