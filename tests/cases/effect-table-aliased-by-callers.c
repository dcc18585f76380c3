// expect: same
// Each call updates its own element of a table, and its parent reads that by a route which only
// the code outside shows.
#include <hbgen.h>
#include <stdio.h>
#include <stdlib.h>

enum { COUNT = 1023 };
typedef struct item {
    unsigned id;
    struct item *left, *right;
    const unsigned *_Atomic slot;
} item;
typedef struct {
    const unsigned *in;
    unsigned *out;
} job;
static item items[COUNT];
static unsigned cells[COUNT];
static job fixed = {cells, cells};

HB_PARALLEL static void by_slot(const item *n, job *j) {
    if (!n) return;
    by_slot(n->left, j);
    by_slot(n->right, j);
    const unsigned below = n->right ? *n->right->slot : 1;
    j->out[n->id] += below * 3;
}

HB_PARALLEL static void in_place(const item *n, job *j) {
    if (!n) return;
    in_place(n->left, j);
    in_place(n->right, j);
    const unsigned below = n->right ? j->in[n->right->id] : 1;
    j->out[n->id] += below * 3;
}

static void bind(item *n, void *table) { n->slot = (unsigned *)table + n->id; }

static void for_each(void (*visit)(item *, void *), void *context) {
    for (unsigned i = 0; i < COUNT; i++) visit(&items[i], context);
}

static void make_table(unsigned **table) {
    *table = calloc(COUNT, sizeof **table);
    for_each(bind, *table);
}

static void start(job copy) { by_slot(items, &copy); }

int main(void) {
    for (unsigned i = 1; i < COUNT; i++) {
        items[i].id = i;
        *(i % 2 ? &items[i / 2].left : &items[i / 2 - 1].right) = &items[i];
    }
    unsigned *table = NULL;
    make_table(&table);
    start((job){.out = table});
    in_place(items, &fixed);
    printf("%u %u\n", table[0], cells[0]);
    free(table);
}
