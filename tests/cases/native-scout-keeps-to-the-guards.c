// expect: parallel
// explain: a scout looks ahead
// A leaf's links are wild, and only its tag says so.
#include <hbgen.h>
#include <stdint.h>
#include <stdio.h>

typedef struct node {
    int is_leaf;
    double weight;
    struct node *left, *right;
} node;

static node nodes[1 << 15];

HB_PARALLEL static double weigh(const node *n, int levels) {
    if (n->is_leaf || !levels) return n->weight;
    return weigh(n->left, levels - 1) / 3 + weigh(n->right, levels - 1);
}

static node *build(unsigned index) {
    node *n = &nodes[index * 12345 % (1 << 15)];
    *n = (node){index >= 1 << 14 || (index > 40 && index % 11 == 0), 1.0 / index,
                (node *)(uintptr_t)8, (node *)(uintptr_t)16};
    if (!n->is_leaf) {
        n->left = build(2 * index);
        n->right = build(2 * index + 1);
    }
    return n;
}

int main(void) {
    const node *root = build(1);
    printf("%a %a\n", weigh(root, 99), weigh(root, 9));
}
