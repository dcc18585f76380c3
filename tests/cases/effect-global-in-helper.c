// expect: parallel
#include <hbgen.h>
#include "trees.h"

static unsigned histogram[10];

static void record(int v) { histogram[v % 10]++; }
static void visit(const node *n) { record(n->v); }

HB_PARALLEL static void walk(const node *n) {
    if (!n) return;
    visit(n);
    walk(n->bs[0]);
    walk(n->bs[1]);
}

int main(void) { ON_EACH_SHAPE((walk(t), histogram[3])) }
