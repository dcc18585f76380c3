// expect: same
// State goes into each index, yet each call picks its own element, and reads it by its node's pointer.
#include <hbgen.h>
#include <stdio.h>
#include <stdlib.h>

enum { NODES = 511 };
typedef struct item { struct item *left, *right; int id; long *pair; } item;
static struct { int used; } rows[NODES];
static long sums[2 * NODES], count, current;

static item *build(int id) {
    if (id >= NODES) return NULL;
    item *n = malloc(sizeof *n);
    *n = (item){build(2 * id + 1), build(2 * id + 2), id, sums + 2 * id};
    return n;
}

static long both(const item *n) { return n->pair[0] + n->pair[1]; }
static void add_in_turns(int id) { sums[2 * id + count++ % 2] += id; }

HB_PARALLEL static long by_cursor(const item *n) {
    if (!n) return 0;
    if (n->left) return by_cursor(n->left) + by_cursor(n->right);
    sums[2 * n->id + rows[n->id].used++] += n->id;
    return both(n);
}

HB_PARALLEL static long by_helper(const item *n) {
    if (!n) return 0;
    if (n->left) return by_helper(n->left) + by_helper(n->right);
    add_in_turns(n->id);
    return both(n);
}

HB_PARALLEL static long by_global(const item *n) {
    if (!n) return 0;
    if (n->left) return by_global(n->left) + by_global(n->right);
    current = 2 * n->id;
    sums[current] += n->id;
    return both(n);
}

HB_PARALLEL static long by_reused_local(const item *n) {
    if (!n) return 0;
    if (n->left) return by_reused_local(n->left) + by_reused_local(n->right);
    long k = 2 * n->id;
    sums[k] += n->id;
    if (n->id == 300) k = count++;
    return k + both(n);
}

HB_PARALLEL static long under_mark(const item *n) {
    if (!n) return 0;
    if (n->left) return under_mark(n->left) + under_mark(n->right);
    HB_ORDERED sums[2 * n->id] += n->id;
    return both(n);
}

int main(void) {
    const item *root = build(0);
    printf("%ld\n", by_cursor(root));
    printf("%ld\n", by_helper(root));
    printf("%ld\n", by_global(root));
    printf("%ld\n", by_reused_local(root));
    printf("%ld\n", under_mark(root));
}
