// expect: iterative
// flags: -std=gnu11
#include <hbgen.h>
#include <stdio.h>
#include <string.h>

static int ticket;
#define TWO_TICKETS ++ticket, second = ++ticket

HB_ITERATIVE static unsigned long f(int n) {
    int first = TWO_TICKETS;
    int pair[2] = {n, 2};
    if (!n) return 1;
    const unsigned long below = f(n - 1) * 31 + (unsigned long)(first * 100 + second);
    return below + (unsigned long)(pa\
ir[0] + __LINE__) + strlen(R"x(a"b
#if 0 */ //
)x");
}

int main(void) {
    printf("%lu\n", f(20000));
    return 0;
}
