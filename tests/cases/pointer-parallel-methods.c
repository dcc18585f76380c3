// expect: parallel
#include <hbgen.h>
#include "trees.h"

typedef struct term term;
struct term { uint64_t (*hash)(const term *); const term *left, *right; int v; };

static uint64_t hash_leaf(const term *t) { return (uint64_t)t->v; }
HB_PARALLEL static uint64_t hash_pair(const term *t) {
    return mix(t->left->hash(t->left), t->right->hash(t->right));
}
HB_PARALLEL static uint64_t hash_swapped(const term *t) {
    const uint64_t right = t->right->hash(t->right);
    return mix(t->left->hash(t->left), right) + 1;
}

static term terms[300000];
static int used;
static const term *make(const term *left, const term *right) {
    term *t = &terms[used++];
    *t = (term){!left ? hash_leaf : used % 3 ? hash_pair : hash_swapped, left, right, used};
    return t;
}
static const term *bushy(int height) {
    if (!height) return make(NULL, NULL);
    const term *left = bushy(height - 1);
    return make(left, bushy(height - 1));
}

int main(void) {
    const term *t = bushy(12);
    print_number(t->hash(t));
    for (int i = 0; i < 100000; i++) t = make(t, make(NULL, NULL));
    print_number(t->hash(t));
}
