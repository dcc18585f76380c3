// expect: parallel
// never-fires: walk
// Only the check keeps the step from a null pointer, so the header must not run ahead of it.
#include <hbgen.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct item {
    unsigned value;
    const struct item *next, *first, *end;
} item;

HB_PARALLEL static unsigned sum(const item *n) {
    unsigned total = n->value;
    for (const item *c = n->first; c != n->end; c = c->next) {
        if (!c) {
            puts("the list is cut");
            exit(0);
        }
        total += sum(c);
    }
    return total;
}

int main(void) {
    static item items[1000];
    for (unsigned i = 0; i < 999; i++) items[i] = (item){i, &items[i + 1], NULL, NULL};
    const item root = {1, NULL, items, &items[999]};
    printf("%u\n", sum(&root));
    items[900].next = NULL;
    printf("%u\n", sum(&root));
}
