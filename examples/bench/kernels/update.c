// Changes every node of a tree in place.
#include <hbgen.h>
#include <stddef.h>

typedef struct UpdateNode {
    long value;
    struct UpdateNode *left, *right;
} UpdateNode;

HB_PARALLEL static void update(UpdateNode *tree, long amount) {
    if (tree == NULL) return;
    tree->value += amount;
    update(tree->left, amount);
    update(tree->right, amount);
}
