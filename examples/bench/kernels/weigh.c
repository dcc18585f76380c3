// A tree fold in floating point, whose additions may not be regrouped.
#include <hbgen.h>
#include <stddef.h>

typedef struct WeighNode {
    double weight;
    struct WeighNode *left, *right;
} WeighNode;

HB_PARALLEL static double weigh(const WeighNode *tree) {
    if (tree == NULL) return 0;
    return weigh(tree->left) + weigh(tree->right) + tree->weight;
}
