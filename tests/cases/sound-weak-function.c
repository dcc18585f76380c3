// expect: iterative
// explain-not: accumulate:
// Another file may replace the hook with one that has effects.
#include <hbgen.h>
#include "trees.h"

__attribute__((weak)) long hook(int v) { return v; }

HB_ITERATIVE static long f(const node *n) { return n ? f(n->bs[0]) + f(n->bs[1]) + hook(n->v) : 0; }

int main(void) { printf("%ld\n", f(irregular(3000))); }
