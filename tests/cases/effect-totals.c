// expect: parallel
// A count, a floating-point sum, a histogram and a maximum with its witness, none of them returned.
#include <hbgen.h>
#include "trees.h"

typedef struct { double weight; int deepest; const node *deepest_node; } survey;
static long visited, by_value[100];

HB_PARALLEL static void visit(const node *n, int depth, survey *s) {
    if (!n) return;
    visited++;
    by_value[n->v]++;
    s->weight += 1.0 / (n->v + depth + 1);
    if (depth > s->deepest) { s->deepest = depth; s->deepest_node = n; }
    for (volatile int work = 0; work < 100; work = work + 1) continue;
    visit(n->bs[0], depth + 1, s);
    visit(n->bs[1], depth + 1, s);
}

int main(void) {
    survey s = {0};
    visit(irregular(200000), 0, &s);
    printf("%ld %ld %a %d %d\n", visited, by_value[7], s.weight, s.deepest, s.deepest_node->v);
}
