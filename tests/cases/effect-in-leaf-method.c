// expect: parallel
// The leaf's method prints, and its helper is also in a table whose name a macro pastes.
#include <hbgen.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct item item;
struct item {
    void (*show)(const item *, unsigned *);
    const item *left, *right;
    unsigned value;
};

static void step_add(unsigned *hash, unsigned value) { *hash = *hash * 31 + value; }

#define STEP(name) step_##name
static void (*volatile step)(unsigned *, unsigned) = STEP(add);

HB_PARALLEL static void show_leaf(const item *leaf, unsigned *hash) {
    (void)hash;
    printf("%u ", leaf->value);
}

HB_PARALLEL static void show_pair(const item *pair, unsigned *hash) {
    const item *left = pair->left, *right = pair->right;
    left->show(left, hash);
    right->show(right, hash);
}

HB_PARALLEL static void digest(unsigned from, unsigned to, unsigned *hash) {
    unsigned own = 1;
    step(&own, from);
    step_add(hash, own);
    if (to - from == 1) return;
    digest(from, (from + to) / 2, hash);
    digest((from + to) / 2, to, hash);
}

static const item *build(unsigned value) {
    item *made = malloc(sizeof *made);
    *made = value > 500 ? (item){show_leaf, NULL, NULL, value}
                        : (item){show_pair, build(2 * value), build(2 * value + 1), 0};
    return made;
}

int main(void) {
    unsigned hash = 0;
    show_pair(build(1), NULL);
    digest(0, 500, &hash);
    printf("%u\n", hash);
}
