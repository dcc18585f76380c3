/* Each form of shared effect, and an ending. `freeze` adds this to the kernels. */
#include <stdio.h>
#include <stdlib.h>

typedef struct {
    double weight;
    uint64_t tickets;
} survey;

static long visits, by_remainder[300];
static uint32_t least = UINT32_MAX;

HB_PARALLEL static uint64_t visit(const node *n, survey *s) {
    if (n == NULL) return 0;
    if (n->value == 1) exit(1);
    uint64_t ticket = 0;
    visits++;
    by_remainder[n->value % 300]++;
    if (n->value - 1 < least) least = n->value - 1;
    s->weight += 1.0 / (n->value % 1000 + 1);
    if (n->value % 2003 == 0) ticket = ++s->tickets;
    if (n->value % 4001 == 0) printf("found %u\n", (unsigned)n->value);
    const uint64_t left = visit(n->children[0], s);
    return mix(left, visit(n->children[1], s), ticket);
}

void show_effects(const node *root);
void show_effects(const node *root) {
    survey s = {0, 0};
    const uint64_t hash = visit(root, &s);
    printf("%llu %ld %ld %u %a\n", (unsigned long long)hash, visits, by_remainder[7],
           (unsigned)least, s.weight);
}
