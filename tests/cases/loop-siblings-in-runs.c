// expect: parallel
// explain: the loop on line [0-9]+ is promoted in runs
// fires: walk
// Loops of calls over long lists of siblings.
#include <hbgen.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct item {
    unsigned value;
    struct item *next, *first;
} item;

static item *make_list(unsigned length, unsigned depth) {
    item *first = NULL;
    for (unsigned i = 0; i < length; i++) {
        item *made = calloc(1, sizeof *made);
        if (!made) abort();
        made->value = (i + depth) * 2654435761u >> 20;
        made->first = depth ? make_list(made->value % 7, depth - 1) : NULL;
        made->next = first;
        first = made;
    }
    return first;
}

HB_PARALLEL static unsigned long sum(const item *n) {
    unsigned long total = n->value;
    unsigned place = 0;
    for (const item *c = n->first; c; c = c->next, place++) total += sum(c) * place;
    return total + place;
}

// The step changes a total too.
HB_PARALLEL static unsigned count(const item *n) {
    unsigned total = 0, steps = 0;
    for (const item *c = n->first; c; c = c->next, steps += 2) {
        steps++;
        total += count(c);
    }
    return total + steps;
}

HB_PARALLEL static double weigh(const item *n) {
    double weight = n->value / 3.0;
    for (const item *c = n->first; c; c = c->next) {
        if (c->value % 4 == 0) continue;
        weight = weight * 0.75 + weigh(c) + c->value;
    }
    return weight;
}

// Calls before, between and after the loops, which are counted and not.
HB_PARALLEL static unsigned hash(const item *n, int depth) {
    if (!n || depth == 0) return 7;
    unsigned h = hash(n->first, 0);
    for (const item *c = n->first; c; c = c->next) {
        for (int i = 0; i < 2; i++) {
            for (const item *g = c->first; g; g = g->next) h = h * 31 + hash(g, depth - 1) + g->value;
        }
        h = h * 33 + hash(c, 0);
    }
    return h * 5 + hash(n->next, 0);
}

HB_PARALLEL static unsigned leaves_early(const item *n) {
    unsigned h = n->value;
    for (const item *c = n->first; c; c = c->next) {
        if (c->value == 1001) break;
        if (c->value == 2002) return h + 1;
        h = h * 31 + leaves_early(c);
    }
    return h;
}

HB_PARALLEL static item *copy(const item *n) {
    item *made = calloc(1, sizeof *made), *last = NULL;
    if (!made) abort();
    made->value = n->value + 1;
    for (const item *c = n->first; c; c = c->next) {
        item *added = copy(c);
        if (last) {
            last->next = added;
        } else {
            made->first = added;
        }
        last = added;
    }
    return made;
}

HB_PARALLEL static void destroy(item *n) {
    item *next;
    for (item *c = n->first; c && (next = c->next, 1); c = next) destroy(c);
    free(n);
}

int main(void) {
    for (unsigned length = 0; length < 3000; length += length < 6 ? 1 : 16 * length) {
        item *root = make_list(1, 0);
        root->first = make_list(length, 2);
        item *twin = copy(root);
        printf("%lu %u %a %u %u\n", sum(twin), count(root), weigh(twin), hash(root, 3),
               leaves_early(root));
        destroy(twin);
        destroy(root);
    }
}
