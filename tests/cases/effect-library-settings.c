// expect: same
// A few calls change the environment, and all of them read it.
#define _POSIX_C_SOURCE 200809L
#include <hbgen.h>
#include <stdio.h>
#include <stdlib.h>

HB_PARALLEL static long walk(int first, int size) {
    if (size > 1) return walk(first, size / 2) + 3 * walk(first + size / 2, size / 2);
    if (first % 8 == 7) setenv("WALK_MODE", first % 3 ? "a" : "b", 1);
    return *getenv("WALK_MODE");
}

int main(void) {
    setenv("WALK_MODE", "c", 1);
    printf("%ld\n", walk(0, 512));
}
