// expect: same
// Each table is also read through a pointer that a node holds, and hbgen loses sight of most of those.
#include <hbgen.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

enum { NODES = 511 };
typedef struct { long count; union { long sum; unsigned long bits; } as; } record;
typedef struct item { struct item *left, *right; int id; record *own; long *slot, *kept, *late; } item;
static record records[NODES];
static long sums[NODES], handed[NODES], lates[NODES], *kept, *late, lookups;
static int places[NODES];

static void *hidden(void *pointer) { return (void *)(uintptr_t)pointer; }
static void add(long *total, long term) { *total += term; }
static int counted_id(const item *n) { lookups++; return n->id; }
void keep(long *restrict table) { kept = table; }

static item *build(int id) {
    if (id >= NODES) return NULL;
    item *n = malloc(sizeof *n);
    *n = (item){build(2 * id + 1), build(2 * id + 2), id, hidden(records + id), hidden(sums + id),
                handed + id, late + id};
    return n;
}

HB_PARALLEL static long by_helper(const item *n) {
    if (!n) return 0;
    add(&records[n->id].count, n->id);
    const long below = by_helper(n->left) + by_helper(n->right);
    return below + (n->left ? n->left->own->count : 0);
}

HB_PARALLEL static long in_union(const item *n) {
    if (!n) return 0;
    records[n->id].as.sum += n->id;
    const long below = in_union(n->left) + in_union(n->right);
    return below + (n->left ? (long)n->left->own->as.bits : 0);
}

HB_PARALLEL static long by_reused_local(const item *n) {
    if (!n) return 0;
    long k = n->id;
    sums[k] += n->id;
    const long below = by_reused_local(n->left) + by_reused_local(n->right);
    return below + (n->left ? (k = *n->left->slot, k) : 0);
}

HB_PARALLEL static long by_counting_helper(const item *n) {
    if (!n) return 0;
    sums[counted_id(n)] += n->id;
    const long below = by_counting_helper(n->left) + by_counting_helper(n->right);
    return below + (n->left ? *n->left->slot : 0);
}

HB_PARALLEL static long by_other_table(const item *n) {
    if (!n) return 0;
    places[n->id] += n->id;
    sums[places[n->id]] += n->id;
    const long below = by_other_table(n->left) + by_other_table(n->right);
    return below + (n->left ? *n->left->slot : 0);
}

HB_PARALLEL static long read_for_length(const item *n) {
    if (!n) return 0;
    sums[n->id] += n->id;
    const long below = read_for_length(n->left) + read_for_length(n->right);
    return below + (n->left ? (long)sizeof(char[*n->left->slot + 1]) : 0);
}

HB_PARALLEL static long set_in_length(const item *n) {
    if (!n) return 0;
    lates[n->id] += n->id;
    const long below = set_in_length(n->left) + set_in_length(n->right);
    return below + (n->left ? *n->left->late : 0);
}

HB_PARALLEL static long once_restricted(const item *n) {
    if (!n) return 0;
    kept[n->id] += n->id;
    const long below = once_restricted(n->left) + once_restricted(n->right);
    return below + (n->left ? *n->left->kept : 0);
}

int main(void) {
    ((void (*)(long *))(uintptr_t)keep)(handed);
    printf("%zu\n", sizeof(char[(late = lates, lookups + 1)]));
    const item *root = build(0);
    printf("%ld\n", by_helper(root));
    printf("%ld\n", in_union(root));
    printf("%ld\n", by_reused_local(root));
    printf("%ld\n", by_counting_helper(root));
    printf("%ld\n", by_other_table(root));
    printf("%ld\n", read_for_length(root));
    printf("%ld\n", set_in_length(root));
    printf("%ld\n", once_restricted(root));
}
