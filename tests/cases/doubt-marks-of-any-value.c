// expect: serial visited set
// Each store would turn a second visit away, whatever value it leaves.
#include <hbgen.h>
#include <stdio.h>

enum { COUNT = 300, PENDING = 4 };
typedef struct vertex {
    enum { WHITE, GRAY, BLACK } color, state;
    int unvisited, entered, seen[2];
    unsigned id, flags, value, memo;
    struct vertex *edges[2], *below[2];
} vertex;

static vertex graph[COUNT];

HB_PARALLEL static unsigned by_color(vertex *v) {
    if (v->color != WHITE) return 0;
    v->color = GRAY;
    const unsigned hash = by_color(v->edges[0]) * 31 + by_color(v->edges[1]) * 7 + v->id;
    v->color = BLACK;
    return hash;
}

HB_PARALLEL static unsigned by_clearing(vertex *v) {
    if (!v->unvisited) return 0;
    v->unvisited = 0;
    return by_clearing(v->edges[0]) * 31 + by_clearing(v->edges[1]) * 7 + v->id;
}

static int is_pending(const vertex *v) {
    if (v->flags & PENDING) return 1;
    return 0;
}

HB_PARALLEL static unsigned by_bit(vertex *v) {
    if (!is_pending(v)) return 0;
    v->flags &= ~(unsigned)PENDING;
    return by_bit(v->edges[0]) * 31 + by_bit(v->edges[1]) * 7 + v->id;
}

HB_PARALLEL static unsigned by_pass(vertex *v, int pass) {
    if (v->seen[pass]) return 0;
    v->seen[pass] = 1;
    return by_pass(v->edges[0], pass) * 31 + by_pass(v->edges[1], pass) * 7 + v->id;
}

HB_PARALLEL static unsigned behind_state(vertex *v, unsigned depth) {
    if (!v) return depth;
    if (v->state == BLACK) return v->value;
    v->value = behind_state(v->below[0], depth + 1) * 31 + behind_state(v->below[1], depth + 1);
    v->state = BLACK;
    return v->value;
}

HB_PARALLEL static void by_output(vertex *v, unsigned depth, unsigned *out) {
    unsigned left = depth, right = 0;
    if (v->memo) {
        *out = v->memo;
        return;
    }
    if (v->below[0]) by_output(v->below[0], depth + 1, &left);
    if (v->below[1]) by_output(v->below[1], depth + 1, &right);
    *out = v->memo = (left * 31 + right) | 1;
}

static unsigned enter(vertex *v);

HB_PARALLEL static unsigned follow(vertex *v) {
    unsigned hash = v->id;
    for (int i = 0; i < 2; i++) {
        if (!v->edges[i]->entered) hash = hash * 31 + enter(v->edges[i]);
    }
    return hash;
}

HB_PARALLEL static unsigned enter(vertex *v) {
    v->entered = 1;
    return follow(v);
}

// These numbers are no heap's.
HB_PARALLEL static unsigned by_number(char *seen, unsigned v) {
    if (v >= COUNT || seen[v]) return 0;
    seen[v] = 1;
    return by_number(seen, 2 * v) * 31 + by_number(seen, 3 * v + 1) * 7 + v;
}

int main(void) {
    static char seen[COUNT];
    for (unsigned i = 0; i < COUNT; i++) {
        graph[i] = (vertex){.id = i, .unvisited = 1, .flags = PENDING,
                            .edges = {&graph[(i * 7 + 1) % COUNT], &graph[i * i % COUNT]}};
        for (unsigned k = 0; k < 2 && i + 9 < COUNT; k++) graph[i].below[k] = &graph[i + 9 - k * 4];
    }
    unsigned out;
    by_output(graph, 0, &out);
    printf("%u %u %u %u\n", by_color(graph), by_clearing(graph), by_bit(graph), by_pass(graph, 1));
    printf("%u %u %u %u\n", behind_state(graph, 0), out, enter(graph), by_number(seen, 1));
}
