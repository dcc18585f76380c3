// expect: parallel
#include <hbgen.h>
#include "trees.h"

typedef struct { long count; } context;

HB_PARALLEL static void visit(const node *n, void *data) {
    context *c = data;
    if (!n) return;
    c->count++;
    visit(n->bs[0], c);
    visit(n->bs[1], data);
}

int main(void) { context c = {0}; ON_EACH_SHAPE((visit(t, &c), c.count)) }
