// expect: same
// Each call updates its own element of a table, and its parent reads that by another route.
#include <hbgen.h>
#include <stdio.h>

enum { COUNT = 1023 };
typedef struct item {
    unsigned id, size;
    struct item *left, *right;
    const unsigned *slot;
} item;
static item items[COUNT];
static unsigned table[COUNT], other[COUNT], visits;

HB_PARALLEL static void by_stored_pointer(const item *n) {
    if (!n) return;
    by_stored_pointer(n->left);
    by_stored_pointer(n->right);
    const unsigned below = n->right ? *n->right->slot : 1;
    table[n->id] += below * 3;
}

HB_PARALLEL static void by_link(item *all, const item *n) {
    if (!n) return;
    by_link(all, n->left);
    by_link(all, n->right);
    const unsigned below = n->right ? n->right->size : 1;
    all[n->id].size += below * 3;
}

HB_PARALLEL static void by_parameter(const item *n, unsigned *out, const unsigned *in) {
    if (!n) return;
    by_parameter(n->left, out, in);
    by_parameter(n->right, out, in);
    const unsigned below = n->right ? in[n->right->id] : 1;
    out[n->id] += below * 3;
}

// Only the outermost call names the counter.
HB_PARALLEL static unsigned by_name(const item *n, unsigned *counter) {
    if (!n) return 0;
    ++*counter;
    unsigned seen = by_name(n->left, counter);
    if (!n->id) seen += visits;
    return seen + by_name(n->right, counter);
}

int main(void) {
    for (unsigned i = 0; i < COUNT; i++) {
        items[i] = (item){.id = i, .slot = &table[i]};
        if (i) *(i % 2 ? &items[i / 2].left : &items[i / 2 - 1].right) = &items[i];
    }
    by_stored_pointer(items);
    by_link(items, items);
    by_parameter(items, other, other);
    printf("%u %u %u %u\n", table[0], items[0].size, other[0], by_name(items, &visits));
}
