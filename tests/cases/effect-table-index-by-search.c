// expect: same
// Each index starts from shared state, and only the call's own tests lead it to the node's element.
#include <hbgen.h>
#include <stdio.h>
#include <stdlib.h>

enum { NODES = 511 };
typedef struct item { struct item *left, *right; int id; long *sum; } item;
static long sums[NODES + 1];
static int keys[NODES + 1], used;

static item *build(int id) {
    if (id >= NODES) return NULL;
    item *n = malloc(sizeof *n);
    keys[id] = id;
    used++;
    *n = (item){build(2 * id + 1), build(2 * id + 2), id, sums + id};
    return n;
}

HB_PARALLEL static long by_scan(const item *n) {
    if (!n) return 0;
    if (n->left) return by_scan(n->left) + by_scan(n->right);
    if (n->id < 0) used--;
    int k = used - 1;
    while (keys[k] != n->id) k--;
    sums[k] += n->id;
    return *n->sum;
}

HB_PARALLEL static long by_bisection(const item *n) {
    if (!n) return 0;
    if (n->left) return by_bisection(n->left) + by_bisection(n->right);
    if (n->id < 0) used--;
    int high = used, low = 0;
    while (low < high) {
        const int middle = (low + high) / 2;
        if (keys[middle] < n->id) low = middle + 1;
        else high = middle;
    }
    sums[high] += n->id;
    return *n->sum;
}

int main(void) {
    const item *root = build(0);
    printf("%ld\n", by_scan(root));
    printf("%ld\n", by_bisection(root));
}
