// expect: parallel
// explain-not: turn
// Other files may call these, so only the promise, or `restrict`, keeps the tables apart from the rest.
#include <hbgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { COUNT = 4095, BINS = 8 };
typedef struct item { struct item *left, *right; int weight, *keys; const char *name; } item;
typedef struct { const int *keys, *weights; int *bins; } job;
int totals[BINS];

HB_PARALLEL long weighted(const int *keys, const int *weights, int count, int *bins) {
    if (count == 1) {
        bins[*keys % BINS] += *weights;
        return *weights;
    }
    const int half = count / 2;
    return weighted(keys, weights, half, bins) + weighted(keys + half, weights + half, count - half, bins);
}

HB_PARALLEL void in_struct(const job *j, int from, int to) {
    if (to - from == 1) {
        j->bins[j->keys[from] % BINS] += j->weights[from];
        return;
    }
    in_struct(j, from, (from + to) / 2);
    in_struct(j, (from + to) / 2, to);
}

HB_PARALLEL void of_nodes(const item *n) {
    if (!n) return;
    const int key = n->keys[0];
    if (n->name[0] && strcmp(n->name, "none")) totals[key % BINS] += n->weight;
    of_nodes(n->left);
    of_nodes(n->right);
}

HB_PARALLEL void restricted(const item *n, int *restrict bins) {
    if (!n) return;
    bins[n->weight % BINS] += n->keys[0];
    restricted(n->left, bins);
    restricted(n->right, bins);
}

int main(void) {
    static int keys[COUNT], weights[COUNT], bins[BINS];
    static item items[COUNT];
    for (int i = 0; i < COUNT; i++) {
        keys[i] = i * i / 7;
        weights[i] = i % 5;
        items[i] = (item){.weight = i % 11, .keys = &keys[i], .name = "item"};
        if (i) *(i % 2 ? &items[i / 2].left : &items[i / 2 - 1].right) = &items[i];
    }
    printf("%ld\n", weighted(keys, weights, COUNT, bins));
    in_struct(&(job){keys, weights, bins}, 0, COUNT);
    of_nodes(items);
    restricted(items, bins);
    for (int i = 0; i < BINS; i++) printf("%d %d\n", bins[i], totals[i]);
}
