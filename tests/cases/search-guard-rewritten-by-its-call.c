// expect: same
// The replay tests the guard again, while the call that clears it may be running.
#include <hbgen.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct item { struct item *first, *next; int dirty; } item;

HB_SEARCH static long clean(item *n) {
    long count = 1;
    for (item *c = n->first; c; c = c->next) {
        if (!c->dirty) continue;
        if (count < 0) return -1;
        count += clean(c);
    }
    unsigned hash = (unsigned)count;
    for (unsigned i = 0; i < 300; i++) hash = hash * hash + i;
    n->dirty = 0;
    return count + (hash & 1);
}

static item *grow(int depth, int more) {
    if (!depth || !more) return NULL;
    item *it = malloc(sizeof *it);
    *it = (item){grow(depth - 1, 4), grow(depth, more - 1), 1};
    return it;
}

int main(void) { printf("%ld\n", clean(grow(8, 1))); }
