/* Prints what each kernel gives. `freeze` puts a copy beside each set of generated files. */
#include "kernels.h"

#include <inttypes.h>
#include <stdio.h>

enum { NODES = 20000 };

void show_effects(const node *root);
void show_search(const node *root);

static uint64_t square(unsigned index, void *offset) {
    return (uint64_t)index * index + *(const uint64_t *)offset;
}

int main(void) {
    static node nodes[NODES];
    for (uint32_t i = 0; i < NODES; i++) {
        nodes[i].value = i * 2654435761U;
        for (uint32_t side = 0; side < 2; side++) {
            if (2 * i + 1 + side < NODES) nodes[i].children[side] = &nodes[2 * i + 1 + side];
        }
    }
    uint64_t offset = 5;
    uint64_t results[8] = {hash_tree(nodes),
                           sum_tree(nodes),
                           hash_wide(nodes).hash,
                           hash_fan(2, 100, 1),
                           hash_leaves(0, 3000, square, &offset),
                           descend(10000, square, &offset)};
    hash_into(nodes, &results[6]);
    hash_fan_into(2, 100, 1, &results[7]);
    for (size_t i = 0; i < 8; i++) printf("%" PRIu64 "\n", results[i]);
    show_effects(nodes);
    show_search(nodes);
    return 0;
}
