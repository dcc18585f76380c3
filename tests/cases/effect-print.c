// expect: parallel
// Output before, between and after the calls, from a buffer that is gone once the activation ends.
#include <hbgen.h>
#include "trees.h"

HB_PARALLEL static void show(const node *n, FILE *out) {
    if (!n) return;
    char text[32];
    snprintf(text, sizeof text, "%.9f", 1.0 / (n->v + 3));
    fputc('(', out);
    show(n->bs[0], out);
    fprintf(out, " %s ", text);
    show(n->bs[1], out);
    fputs(")\n", out);
}

int main(void) { show(irregular(100000), stdout); show(chain(20000, 0), stdout); }
