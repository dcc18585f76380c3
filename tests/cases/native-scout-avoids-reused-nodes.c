// expect: parallel
// explain-not: a scout looks ahead
// Each node is turned into its result, which a scout that had fallen behind would take for links.
#include <hbgen.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct node {
    struct node *left, *right;
} node;

typedef struct {
    long hash, height;
} result;

enum { HEIGHT = 12 };

static result *results;

HB_PARALLEL static long through_parameter(const node *n, result *out, long at, int height) {
    if (!n) return 0;
    const long left = through_parameter(n->left, out, at + 1, height - 1);
    const long right = through_parameter(n->right, out, at + (1L << (height - 1)), height - 1);
    out[at].height = height;
    return out[at].hash = left * 3 % 1001 + right + 1;
}

HB_PARALLEL static long through_global(const node *n, long at, int height) {
    if (!n) return 0;
    const long left = through_global(n->left, at + 1, height - 1);
    const long right = through_global(n->right, at + (1L << (height - 1)), height - 1);
    results[at].height = height;
    return results[at].hash = left * 3 % 1001 + right + 1;
}

static node *build(node *n, int height) {
    if (!height) return NULL;
    n->left = build(n + 1, height - 1);
    n->right = build(n + (1L << (height - 1)), height - 1);
    return n;
}

int main(void) {
    void *memory = malloc(sizeof(node) << HEIGHT);
    results = memory;
    printf("%ld\n", through_parameter(build(memory, HEIGHT), memory, 0, HEIGHT));
    printf("%ld\n", through_global(build(memory, HEIGHT), 0, HEIGHT));
    free(memory);
}
