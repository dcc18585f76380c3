// expect: parallel
#include <hbgen.h>
#include <stdio.h>
#include <stdlib.h>
typedef struct item { struct item *first, *next; } item;
HB_PARALLEL static long drop(item *it) {
    long n = 0;
    while (it) {
        item *after = it->next;
        n += 1 + drop(it->first);
        free(it);
        it = after;
    }
    return n;
}
static item *grow(int depth, int more) {
    if (!depth || !more) return NULL;
    item *it = malloc(sizeof *it);
    *it = (item){grow(depth - 1, 4), grow(depth, more - 1)};
    return it;
}
int main(void) { printf("%ld\n", drop(grow(10, 1))); }
