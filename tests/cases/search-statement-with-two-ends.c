// expect: serial may be unsafe
// Each statement prepares the next call, and also uses a child that only its result has checked.
#include <hbgen.h>
#include <stdio.h>

typedef struct item { struct item *first, *next; const int *size; } item;

HB_SEARCH static int list(const item *n) {
    if (!n->size) return -1;
    for (const item *child = n->first; child;) {
        if (list(child) < 0) return -1;
        { printf("%d\n", *child->size); child = child->next; }
    }
    return 0;
}

HB_SEARCH static int largest(const item *n, int depth) {
    struct { int depth, size; } walk = {depth + 1, 0};
    if (!n->size) return -1;
    for (const item *child = n->first; child; child = child->next) {
        if (largest(child, walk.depth) < 0) return -1;
        if (*child->size > walk.size) walk.size = *child->size;
    }
    return walk.size + depth;
}

int main(void) {
    static item all[9];
    static const int size = 4;
    for (int i = 0; i < 9; i++)
        all[i] = (item){i ? NULL : &all[1], i && i < 8 ? &all[i + 1] : NULL, i == 5 ? NULL : &size};
    printf("%d\n", list(all));
    printf("%d\n", largest(all, 0));
    return 0;
}
