// expect: parallel
#include <hbgen.h>
#include "trees.h"

static void emit(FILE *out, int v) { fputc('a' + v % 26, out); }

HB_PARALLEL static void show(const node *n, FILE *out) {
    if (!n) return;
    emit(out, n->v);
    show(n->bs[0], out);
    show(n->bs[1], out);
}

int main(void) { ON_EACH_SHAPE((show(t, stdout), 0)) }
