// expect: parallel
// The helpers of the effects also serve a callback, on memory of its own.
#include <hbgen.h>
#include "trees.h"

typedef struct {
    int count, items[4000];
} vector;

static void push(vector *v, int item) { v->items[v->count++] = item; }
static void add(long *total, long term) { *total += term; }

static int count_digits(int number) {
    vector own;
    long sum = 0;
    own.count = 0;
    for (; number; number /= 3) {
        push(&own, number % 3);
        add(&sum, number);
    }
    return own.count + (int)sum;
}

static long total;

HB_PARALLEL static void collect(node *n, vector *found, int (*score)(int)) {
    if (!n) return;
    const int value = n->v;
    n->v = score(value);
    push(found, value);
    add(&total, value);
    collect(n->bs[0], found, score);
    collect(n->bs[1], found, score);
}

int main(void) {
    static vector found;
    node *t = irregular(3000);
    collect(t, &found, count_digits);
    uint64_t hash = digest(t);
    for (int i = 0; i < found.count; i++) hash = mix(hash, (uint64_t)found.items[i]);
    print_number(mix(hash, (uint64_t)total));
}
