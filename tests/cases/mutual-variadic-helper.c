// expect: same 'each' is left recursive: it is variadic
// The helper enters the loop again from the C stack, and the shared effects still keep their order.
#include <hbgen.h>
#include <stdarg.h>
#include "trees.h"

static uint64_t seen, count;
static void walk(const node *n, int depth);

static void each(int depth, int trees, ...) { // diagnosed here
    va_list list;
    va_start(list, trees);
    while (trees--) walk(va_arg(list, const node *), depth);
    va_end(list);
}

HB_PARALLEL static void walk(const node *n, int depth) {
    if (!n) return;
    seen = seen * 31 + (uint64_t)n->v;
    count++;
    if (depth == 4) {
        each(depth + 1, 2, n->bs[0], n->bs[1]);
        return;
    }
    walk(n->bs[0], depth + 1);
    walk(n->bs[1], depth + 1);
}

int main(void) {
    walk(irregular(20000), 0);
    walk(chain(100000, 2), 0);
    print_number(seen);
    print_number(count);
}
