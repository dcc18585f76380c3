// expect: same
// The pointers into the tables come back through a base struct, and from bsearch.
#include <hbgen.h>
#include <stdio.h>
#include <stdlib.h>

enum { NODES = 2047 };
typedef struct { long *slot; } base;
typedef struct { base base; int more; } derived;
typedef struct { int key; long sum; } record;
typedef struct item { struct item *left, *right; int id; derived *owner; record *found; } item;

static long sums[NODES];
static record records[NODES];

static void initialise(base *b, long *slot) { b->slot = slot; }
static int by_key(const void *key, const void *r) { return *(const int *)key - ((const record *)r)->key; }

static item *build(int id) {
    if (id >= NODES) return NULL;
    item *n = calloc(1, sizeof *n);
    if (!n || !(n->owner = malloc(sizeof *n->owner))) abort();
    initialise((base *)n->owner, &sums[id]);
    n->found = bsearch(&id, records, NODES, sizeof *records, by_key);
    n->id = id;
    n->left = build(2 * id + 1);
    n->right = build(2 * id + 2);
    return n;
}

HB_PARALLEL static long by_base(const item *n) {
    if (!n) return 0;
    sums[n->id] += n->id;
    const long below = by_base(n->left) + by_base(n->right);
    return below + (n->left ? *n->left->owner->base.slot : 0);
}

HB_PARALLEL static long by_search(const item *n) {
    if (!n) return 0;
    records[n->id].sum += n->id;
    const long below = by_search(n->left) + by_search(n->right);
    return below + (n->left ? n->left->found->sum : 0);
}

int main(void) {
    for (int id = 0; id < NODES; id++) records[id].key = id;
    const item *root = build(0);
    printf("%ld\n", by_base(root));
    printf("%ld\n", by_search(root));
    return 0;
}
