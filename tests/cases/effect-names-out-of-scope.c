// expect: parallel
// flags: -Wno-shadow
// What cannot be named before the function waits; a name that hides another is still deferred.
#include "trees.h"
#include <hbgen.h>

typedef struct { long a; } item;
static long out[4000], bins[8];
static unsigned long hash;
static int count;

HB_PARALLEL static enum { EMPTY, FULL = 5 } walk(const node *n, item other, item item) {
    if (!n) return EMPTY;
    const long x = n->v;
    item.a += x;
    if (hash % 3) hash = hash * 31 + item.a + other.a; else hash++;
    {
        const int at = count++;
        const long y = x, x = y + at;
        out[at] = x;
    }
    if (x == 1) hash = hash * FULL + 1;
    if (x == 2) hash = hash * sizeof &walk + hash;
    if (x == 3) {
        typedef long bin;
        bin *place = bins + item.a % 8;
        *place += x;
    }
    walk(n->bs[0], other, item);
    walk(n->bs[1], item, other);
    return FULL;
}

int main(void) {
    walk(irregular(4000), (item){1}, (item){2});
    printf("%lu %ld %ld\n", hash, out[3000], bins[3]);
}
