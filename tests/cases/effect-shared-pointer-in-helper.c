// expect: parallel
#include <hbgen.h>
#include "trees.h"

typedef struct { uint64_t hash; } sink;
typedef struct { sink *out; } context;

static void append(sink *s, int v) { s->hash = mix(s->hash, (uint64_t)v); }

HB_PARALLEL static void collect(const node *n, context c) {
    if (!n) return;
    sink *out = c.out;
    append(out, n->v);
    collect(n->bs[0], c);
    collect(n->bs[1], c);
}

static sink collected;

int main(void) { ON_EACH_SHAPE((collect(t, (context){&collected}), collected.hash)) }
