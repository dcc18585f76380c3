// expect: serial stdio stream
// The callbacks are this file's own, so hbgen sees their effects with no mark.
#include "trees.h"
#include <hbgen.h>

static uint64_t hash;

static void add(long v) { hash = mix(hash, (uint64_t)v); }
static void show(long v) { if (v % 97 == 0) printf("%ld\n", v); }
static void (*const handlers[])(long) = {add, show};

static void apply(void (*visit)(long), const node *n) { visit(n->v); }

HB_PARALLEL static void by_table(const node *n) {
    if (!n) return;
    by_table(n->bs[0]);
    handlers[n->v & 1](n->v);
    by_table(n->bs[1]);
}

HB_PARALLEL static void by_parameter(const node *n, void (*visit)(long)) {
    if (!n) return;
    apply(visit, n);
    by_parameter(n->bs[0], visit);
    by_parameter(n->bs[1], visit);
}

int main(void) {
    const node *root = irregular(5000);
    by_table(root);
    by_parameter(root, add);
    print_number(hash);
}
