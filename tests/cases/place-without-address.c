// expect: iterative
// flags: -Wcast-align
// Each target is found before the call, though none has an address that a plain pointer can hold.
#include "trees.h"
#include <complex.h>
#include <hbgen.h>

typedef long pair __attribute__((vector_size(2 * sizeof(long))));
typedef struct __attribute__((packed)) { char tag; long v, row[2]; struct { long w; } in; } tight;
#pragma pack(push, 2)
typedef struct { char tag; long v; pair both; } snug;
#pragma pack(pop)
typedef struct { unsigned low : 5, high : 9; } bits;

static tight tights[3];
static snug snugs[3];
static bits flags[3];
static pair pairs[3];
static double complex waves[3];
static struct __attribute__((packed)) { char tag; long v; } unnamed[3];
static int at;

#define VALUE(r) ((r)->v)

HB_ITERATIVE static long fill(int n) {
    if (!n) return 3;
    tight *t = tights;
    snug *s = snugs;
    bits *b = flags;
    pair *p = pairs, own = {0, 0};
    register struct { long a[2]; unsigned bit : 3; } held = {{0, 0}, 0};
    int i = 0;
    VALUE(t++) = fill(n - 1);
    t++->row[i++] = fill(n - 1) + 1;
    (t++->in).w += fill(n - 1);
    s++->v = fill(n - 1);
    s++->both[at] = fill(n - 1) + 2;
    b++->high = fill(n - 1) & 255;
    (*p++)[i--] = fill(n - 1);
    own[i++] = fill(n - 1);
    held.bit = fill(n - 1) & 7;
    __imag__ waves[i++] = (double)fill(n - 1);
    unnamed[i--].v = fill(n - 1);
    const long read = (--t - 1)->row[fill(n - 1) & 1];
    return (tights[0].v + tights[1].row[0] * 3 + t->in.w + s[-2].v + s[-1].both[0] + b[-1].high +
            p[-1][1] + own[0] + held.bit + (long)cimag(waves[1]) + unnamed[2].v + read + i) % 1009;
}

int main(void) { printf("%ld\n", fill(4)); }
