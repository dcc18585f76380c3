// expect: parallel
// explain: folds into a private total
// The other functions have too many chains of calls to follow each by itself.
#include <hbgen.h>
#include <stdio.h>

enum { COUNT = 4096, BINS = 8 };
static int bins[BINS];

#define TEN(x) x x x x x x x x x x
#define STEP(name, next) static int name(const int *p) { int sum = 0; TEN(TEN(sum += p[0] * p[1] + p[2] * p[3];)) return sum + (*p ? next(p) + next(p) + next(p) : 0); }
static int last(const int *p) { return *p; }
STEP(g, last)
STEP(f, g)
STEP(e, f)
STEP(d, e)
STEP(c, d)
STEP(b, c)
STEP(a, b)

HB_PARALLEL static long tally(const int *keys, int count) {
    if (count == 1) {
        bins[*keys % BINS]++;
        return *keys;
    }
    return tally(keys, count / 2) + tally(keys + count / 2, count - count / 2) + keys[1];
}

int main(void) {
    static int keys[COUNT];
    for (int i = 0; i < COUNT; i++) keys[i] = i * i / 7;
    printf("%d %ld\n", a(keys), tally(keys, COUNT));
    for (int i = 0; i < BINS; i++) printf("%d\n", bins[i]);
}
