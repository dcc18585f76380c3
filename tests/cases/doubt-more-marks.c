// expect: serial visited set
// Graph walks that mark in other ways than "test, then set".
#include <hbgen.h>
#include <stdio.h>

enum { COUNT = 300 };
typedef struct vertex {
    int seen, epoch, visits, id;
    struct vertex *edges[2], *owner;
} vertex;

static vertex graph[COUNT];

HB_PARALLEL static unsigned textbook(vertex *v) {
    unsigned hash = (unsigned)v->id;
    v->seen = 1;
    for (int i = 0; i < 2; i++) {
        if (!v->edges[i]->seen) hash = hash * 31 + textbook(v->edges[i]);
    }
    return hash;
}

HB_PARALLEL static unsigned by_epoch(vertex *v, int now) {
    if (v->epoch >= now) return 0;
    v->epoch = now;
    return by_epoch(v->edges[0], now) * 31 + by_epoch(v->edges[1], now) * 7 + (unsigned)v->id;
}

HB_PARALLEL static unsigned by_count(vertex *v) {
    v->visits++;
    if (v->visits > 1) return 0;
    return by_count(v->edges[0]) * 31 + by_count(v->edges[1]) * 7 + (unsigned)v->id;
}

HB_PARALLEL static unsigned by_owner(vertex *v, vertex *from) {
    if (v->owner) return 0;
    v->owner = from;
    return by_owner(v->edges[0], v) * 31 + by_owner(v->edges[1], v) * 7 + (unsigned)v->id;
}

HB_PARALLEL static unsigned by_table(vertex *v, vertex **table) {
    vertex *const known = table[v->id];
    const int is_known = known != NULL;
    if (is_known) return 0;
    table[v->id] = v;
    return by_table(v->edges[0], table) * 31 + by_table(v->edges[1], table) * 7 + (unsigned)v->id;
}

int main(void) {
    static vertex *table[COUNT];
    for (int i = 0; i < COUNT; i++) {
        graph[i] = (vertex){.id = i, .edges = {&graph[(i * 7 + 1) % COUNT], &graph[i * i % COUNT]}};
    }
    printf("%u\n", textbook(graph));
    printf("%u\n", by_epoch(graph, 1));
    printf("%u\n", by_count(graph));
    printf("%u\n", by_owner(graph, graph));
    printf("%u\n", by_table(graph, table));
}
