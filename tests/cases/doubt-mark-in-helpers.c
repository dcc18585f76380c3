// expect: serial visited set
#include <hbgen.h>
#include "trees.h"

typedef struct object { unsigned header; struct object *a, *b; } object;
static int is_marked(const object *o) { return o->header & 1; }
static void mark(object *o) { o->header |= 1; }

HB_PARALLEL static int trace(object *o) {
    if (is_marked(o)) return 0;
    mark(o);
    return 1 + trace(o->a) + trace(o->b);
}

int main(void) {
    static object heap[3000];
    for (int i = 0; i < 3000; i++)
        heap[i] = (object){0, &heap[next_random() % 3000], &heap[next_random() % 3000]};
    printf("%d\n", trace(heap));
}
