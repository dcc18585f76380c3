// expect: iterative
// flags: -Wno-shadow
#include <hbgen.h>
#include "trees.h"

static int columns = 3;
static int grid[2][3] = {{1, 2, 3}, {4, 5, 6}};
static uint64_t cleaned;
static void done(const int *p) { cleaned = mix(cleaned, (uint64_t)*p); }

// A parameter's length and an attribute name what the inner locals hide.
HB_ITERATIVE static uint64_t walk(int n, int (*rows)[columns]) {
    uint64_t below = 1;
    if (n) {
        const int columns = n % 2, done = n;
        below = walk(n - 1, rows);
        below = mix(below, (uint64_t)(rows[1][columns] + done));
    }
    {
        int last __attribute__((cleanup(done))) = n;
        below += (uint64_t)last;
    }
    return below;
}

int main(void) {
    print_number(walk(20000, grid));
    print_number(cleaned);
}
