// expect: parallel
// A hit's store is not taken for a move or for scratch, wherever it stands.
#include "trees.h"
#include <hbgen.h>

typedef struct {
    struct { const node *hit; } outcome;
    struct pair { int found, v; } pair;
    int at[2];
} finding;
#define hit outcome.hit

static int matches(const node *n) { return n->v % 97 == 5; }
static void keep(finding *f, const node *n) { f->hit = n; }
static void (*on_hit)(finding *, const node *) = keep;

static void look(finding *f, const node *n, int way) {
    if (way == 0 && matches(n)) keep(f, n);
    if (way == 1 && matches(n)) f->pair = (struct pair){1, (int)n->v};
    if (way == 2 && matches(n)) f->at[1] = (int)n->v;
}

HB_SEARCH static void by_helper(finding *f, const node *n, int way) {
    HB_WORKSPACE(f, 1);
    if (!n || f->hit || f->pair.found || f->at[1]) return;
    look(f, n, way);
    for (int i = 0; i < 2; i++) by_helper(f, n->bs[i], way);
}

HB_SEARCH static void at_leaf(finding *f, const node *n) {
    HB_WORKSPACE(f, 1);
    if (!n) return;
    if (!n->bs[0] && !n->bs[1]) {
        if (f->hit) return;
        if (matches(n)) f->hit = n;
        return;
    }
    for (int i = 0; i < 2; i++) at_leaf(f, n->bs[i]);
}

HB_SEARCH static void in_switch(finding *f, const node *n) {
    HB_WORKSPACE(f, 1);
    if (!n || f->hit) return;
    switch (matches(n)) {
    case 1: f->hit = n; break;
    default:
        for (int i = 0; i < 2; i++) in_switch(f, n->bs[i]);
    }
}

HB_SEARCH static void by_callback(finding *f, const node *n) {
    HB_WORKSPACE(f, 1);
    if (!n || f->hit) return;
    if (matches(n)) on_hit(f, n);
    for (int i = 0; i < 2; i++) by_callback(f, n->bs[i]);
}

int main(void) {
    const node *root = irregular(5000);
    for (int way = 0; way < 6; way++) {
        finding f = {0};
        if (way < 3) by_helper(&f, root, way);
        if (way == 3) at_leaf(&f, root);
        if (way == 4) in_switch(&f, root);
        if (way == 5) by_callback(&f, root);
        printf("%ld %d %d\n", f.hit ? (long)f.hit->v : -1, f.pair.v, f.at[1]);
    }
}
