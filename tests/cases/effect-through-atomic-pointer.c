// expect: same
// Every call loads the same pointer, so what it leads to is shared state.
#include "trees.h"
#include <hbgen.h>
#include <stdatomic.h>

typedef struct { uint64_t *_Atomic hashes; } context;

HB_PARALLEL static void by_name(const node *n, context *c) {
    if (!n) return;
    c->hashes[0] = mix(c->hashes[0], (uint64_t)n->v);
    by_name(n->bs[0], c);
    by_name(n->bs[1], c);
}

HB_PARALLEL static void by_load(const node *n, context *c) {
    if (!n) return;
    uint64_t *hash = atomic_load(&c->hashes);
    *hash = mix(*hash, (uint64_t)n->v);
    by_load(n->bs[0], c);
    by_load(n->bs[1], c);
}

int main(void) {
    uint64_t hash = 0;
    context c = {&hash};
    const node *t = irregular(20000);
    by_name(t, &c);
    print_number(hash);
    by_load(t, &c);
    print_number(hash);
}
