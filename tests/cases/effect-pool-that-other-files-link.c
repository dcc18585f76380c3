// expect: same
// Nothing in this file shows that the nodes are the pool's, but any file could have made them so.
#include <hbgen.h>
#include <stdio.h>

enum { NODES = 4095 };
typedef struct item { int id; unsigned weight; struct item *left, *right; } item;
item pool[NODES];

static item *in_disguise(int id) {
    char text[32];
    void *address = NULL;
    snprintf(text, sizeof text, "%p", (void *)&pool[id]);
    return id < NODES && sscanf(text, "%p", &address) == 1 ? address : NULL;
}

HB_PARALLEL static unsigned weigh(const item *n) {
    pool[n->id].weight += (unsigned)n->id;
    if (!n->left) return 1;
    const unsigned left = weigh(n->left);
    const unsigned seen = n->left->weight;
    return left * 3 + seen + weigh(n->right);
}

HB_PARALLEL static unsigned by_byte(const item *n) {
    pool[n->id].weight = (unsigned)n->id * 3;
    if (!n->left) return 1;
    const unsigned left = by_byte(n->left);
    const unsigned seen = *(const unsigned char *)&n->left->weight;
    return left * 3 + seen + by_byte(n->right);
}

int main(void) {
    for (int id = 0; id < NODES; id++) {
        pool[id].id = id;
        if (2 * id + 2 >= NODES) continue;
        pool[id].left = in_disguise(2 * id + 1);
        pool[id].right = in_disguise(2 * id + 2);
    }
    printf("%u\n", weigh(in_disguise(0)));
    printf("%u\n", by_byte(in_disguise(0)));
    return 0;
}
