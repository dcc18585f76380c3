// expect: parallel
// The method is looked up by a call, for each child in a loop.
#include <hbgen.h>
#include "trees.h"

typedef struct shape { int kind, count; struct shape *parts[4]; } shape;
typedef uint64_t measure(const shape *);
static measure *method(const shape *s);

HB_PARALLEL static uint64_t of_group(const shape *s) {
    uint64_t total = 1;
    for (int i = 0; i < s->count; i++) total = mix(total, method(s->parts[i])(s->parts[i]));
    return total;
}
static uint64_t of_dot(const shape *s) { return (uint64_t)s->count; }
static measure *method(const shape *s) { return s->kind ? of_group : of_dot; }

static shape *make(int height) {
    static shape shapes[30000];
    static int used;
    shape *s = &shapes[used++];
    *s = (shape){.kind = height > 0, .count = 3 + (int)(next_random() % 2)};
    for (int i = 0; height && i < s->count; i++) s->parts[i] = make(height - 1);
    return s;
}

int main(void) { print_number(of_group(make(7))); }
