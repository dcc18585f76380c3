// expect: serial siblings
// Each function reaches a place that its siblings reach too, though not by the same argument.
#include <hbgen.h>
#include <stdatomic.h>
#include "trees.h"

enum { COUNT = 1023 };
typedef struct item {
    uint64_t v;
    struct item *left, *right, *parent;
    void *owner;
    atomic_uint *clock;
} item;
typedef struct { uint64_t *hash; } writer;

HB_PARALLEL static void by_passed_parent(item *n, const item *grandparent) {
    if (!n) return;
    by_passed_parent(n->left, n->parent);
    by_passed_parent(n->right, n->parent);
    if (n->parent) n->parent->v = mix(n->parent->v, n->v + !grandparent);
}

HB_PARALLEL static void by_untyped_parent(item *n) {
    if (!n) return;
    by_untyped_parent(n->left);
    by_untyped_parent(n->right);
    item *owner = n->owner;
    if (owner) owner->v = mix(owner->v, n->v);
}

HB_PARALLEL static void by_column(const item *n, uint64_t *column) {
    if (!n) return;
    *column = mix(*column, n->v);
    by_column(n->left, column - 1);
    by_column(n->right, column + 1);
}

HB_PARALLEL static void by_clock(item *n) {
    if (!n) return;
    atomic_fetch_add(n->clock, 1);
    n->v += atomic_load(n->clock);
    by_clock(n->left);
    by_clock(n->right);
}

static void put(writer to, uint64_t v) { *to.hash = mix(*to.hash, v); }

HB_PARALLEL static void by_handle(const item *n, writer to, void (*emit)(writer, uint64_t)) {
    if (!n) return;
    emit(to, n->v);
    by_handle(n->left, to, emit);
    by_handle(n->right, to, emit);
}

int main(void) {
    static item items[COUNT];
    static atomic_uint clock;
    uint64_t columns[21] = {0}, hash = 0;
    for (int i = 0; i < COUNT; i++) {
        item *parent = i ? &items[(i - 1) / 2] : NULL;
        items[i] = (item){next_random(), NULL, NULL, parent, parent, &clock};
        if (parent) *(i % 2 ? &parent->left : &parent->right) = &items[i];
    }
    by_passed_parent(items, NULL);
    by_untyped_parent(items);
    by_clock(items);
    by_column(items, columns + 10);
    by_handle(items, (writer){&hash}, put);
    print_number(mix(hash, columns[10]));
}
