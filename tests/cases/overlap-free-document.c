// expect: parallel
#include <hbgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
typedef struct item { struct item *child, *next; char *key; } item;
HB_PARALLEL static item *copy(const item *from) {
    item *made = calloc(1, sizeof *made), *last = NULL;
    made->key = strdup(from->key);
    for (const item *c = from->child; c; c = c->next) {
        item *added = copy(c);
        if (last) last->next = added; else made->child = added;
        last = added;
    }
    return made;
}
HB_PARALLEL static void drop(item *it) {
    while (it) {
        item *next = it->next;
        if (it->child) drop(it->child);
        free(it->key);
        free(it);
        it = next;
    }
}
static item *grow(int depth, int more) {
    if (!depth || !more) return NULL;
    item *it = malloc(sizeof *it);
    *it = (item){grow(depth - 1, 4), grow(depth, more - 1), strdup(&"abcd"[more % 4])};
    return it;
}
static unsigned long hash(const item *it) {
    return it ? hash(it->child) * 31 + hash(it->next) * 7 + strlen(it->key) : 1;
}
int main(void) {
    item *document = grow(8, 1), *second = copy(document);
    drop(document);
    printf("%lu\n", hash(second));
    drop(second);
}
