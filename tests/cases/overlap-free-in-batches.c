// expect: parallel
// explain: gather:
// fires: gather
// A function that only frees, with each way to write that.
#include <hbgen.h>
#include <stdio.h>
#include <stdlib.h>

#define DROP(block) free(block)
#define ONCE(statement) do { statement; } while (0)

typedef struct item {
    char *name, *note, *text;
    struct item *left, *right;
} item;

static item *grow(int depth) {
    if (depth <= 0) return NULL;
    item *n = malloc(sizeof *n);
    if (!n) abort();
    *n = (item){depth % 2 ? malloc(9) : NULL, malloc(40), malloc(1), grow(depth - 1), grow(depth - 2)};
    return n;
}

HB_PARALLEL static unsigned destroy(item *n) {
    if (!n) return 1;
    const unsigned left = destroy(n->left), right = destroy(n->right);
    if (n->name) free (n->name);
    DROP(n->note);
    ONCE(free(n->text));
    free(
        (void *)n);
    return left * 31 + right;
}

int main(void) {
    for (int depth = 0; depth < 24; depth += 1 + depth / 2) printf("%u\n", destroy(grow(depth)));
}
