// expect: parallel
// explain: defers its operands
// explain-not: waits for its turn
// One helper appends both to the shared vector and to a call's own.
#include <hbgen.h>
#include <stdio.h>
#include <stdlib.h>
typedef struct { int *items; size_t count, room; } vector;
void push(vector *v, int item) {
    if (v->count == v->room) {
        v->room = v->room ? 2 * v->room : 4;
        v->items = realloc(v->items, v->room * sizeof *v->items);
        if (!v->items) abort();
    }
    v->items[v->count++] = item;
}
HB_PARALLEL static void gather(vector *found, int lo, int hi) {
    if (hi - lo == 1) {
        vector own = {0};
        for (int d = 2; d < 8; d++)
            if (lo % d == 0) push(&own, d);
        if (own.count > 1) push(found, lo * 8 + own.items[1]);
        free(own.items);
        return;
    }
    gather(found, lo, (lo + hi) / 2);
    gather(found, (lo + hi) / 2, hi);
}
int main(void) {
    vector found = {0};
    unsigned long hash = 0;
    gather(&found, 0, 50000);
    for (size_t i = 0; i < found.count; i++) hash = hash * 31 + (unsigned)found.items[i];
    printf("%zu %lu\n", found.count, hash);
}
