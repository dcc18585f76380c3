// expect: same
// `error` with a status ends the program, so no branch may run on past it to the null pointer.
#include <error.h>
#include <hbgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static int one = 1;
static const int *table[2000];

static void leave_quietly(void) {
    puts("ended");
    fflush(stdout);
    _exit(0);
}

HB_PARALLEL static unsigned walk(unsigned from, unsigned to) {
    const int *entry = table[from];
    if (!entry) error(1, 0, "no entry %u", from);
    const unsigned own = (unsigned)*entry;
    if (to - from == 1) return own;
    return walk(from, (from + to) / 2) * 31 + walk((from + to) / 2, to) + own;
}

int main(void) {
    for (int i = 0; i < 999; i++) table[i] = &one;
    atexit(leave_quietly);
    if (!freopen("/dev/null", "w", stderr)) return 1;
    printf("%u\n", walk(0, 2000));
}
