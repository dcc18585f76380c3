// Times what hbgen made of sum.c against the same file compiled plainly.
#include "bench/support.h"

#include <stdlib.h>

#define sum plain_sum
#include "sum.c" // NOLINT(bugprone-suspicious-include)
#undef sum

long sum(node *n); // hbgen's

enum { NODES = (1 << 24) - 1, SCATTERED_NODES = (1 << 20) - 1, ROUNDS = 7 };

typedef long Sum(node *);

static node *link_as_perfect_tree(node *nodes, size_t count) {
    if (count == 0) return NULL;
    nodes->bs[0] = link_as_perfect_tree(nodes + 1, count / 2);
    nodes->bs[1] = link_as_perfect_tree(nodes + 1 + count / 2, count / 2);
    return nodes;
}

static node *link_in_given_order(node *const *order, size_t count) {
    if (count == 0) return NULL;
    order[0]->bs[0] = link_in_given_order(order + 1, count / 2);
    order[0]->bs[1] = link_in_given_order(order + 1 + count / 2, count / 2);
    return order[0];
}

static node *link_as_chain(node *nodes, size_t count) {
    for (size_t i = 0; i < count; i++) {
        nodes[i].bs[0] = i + 1 < count ? &nodes[i + 1] : NULL;
        nodes[i].bs[1] = NULL;
    }
    return nodes;
}

// The volatile pointer stops the compiler from reusing an earlier call's result.
static double time_sum(Sum *volatile function, node *tree, long expected) {
    const double start = now();
    const long result = function(tree);
    const double milliseconds = (now() - start) * 1e3;
    if (result != expected) {
        fprintf(stderr, "demo: the sum is %ld, but should be %ld\n", result, expected);
        exit(EXIT_FAILURE);
    }
    return milliseconds;
}

static void show_speed(const char *placement, int count, node *tree, long expected) {
    double plain_times[ROUNDS];
    double hbgen_times[ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
        plain_times[round] = time_sum(plain_sum, tree, expected);
        hbgen_times[round] = time_sum(sum, tree, expected);
    }
    const double plain = median(plain_times, ROUNDS);
    const double hbgen = median(hbgen_times, ROUNDS);
    hbrt_stats runtime;
    hbrt_get_stats(&runtime);
    printf("A perfect tree of %d nodes, %s (medians of %d calls)\n", count, placement, ROUNDS);
    printf("  plain recursion  sum = %ld  %6.1f ms\n", expected, plain);
    printf("  after hbgen      sum = %ld  %6.1f ms  speed-up %.2f with HB_WORKERS=%u\n", expected,
           hbgen, plain / hbgen, runtime.workers);
}

// Nodes from all over the array, in random order, as in a heap that has long been in use.
static void show_scattered(node *nodes, uint64_t *random) {
    node **order = (node **)allocate(SCATTERED_NODES, sizeof *order);
    long total = 0;
    for (size_t i = 0; i < SCATTERED_NODES; i++) {
        const size_t other = next_random(random) % (i + 1);
        order[i] = order[other];
        order[other] = &nodes[i * (NODES / SCATTERED_NODES)];
        total += order[other]->v;
    }
    node *tree = link_in_given_order(order, SCATTERED_NODES);
    free((void *)order);
    show_speed("scattered in memory", SCATTERED_NODES, tree, total);
}

static void show_depth(node *chain, long expected) {
    printf("A chain of %d nodes, too deep for the C stack\n", NODES);
    printf("  after hbgen      sum = %ld  %6.1f ms\n", expected, time_sum(sum, chain, expected));
}

int main(void) {
    node *nodes = allocate(NODES, sizeof *nodes);
    uint64_t random = 0;
    long total = 0;
    for (size_t i = 0; i < NODES; i++) {
        nodes[i].v = (long)(next_random(&random) % 100);
        total += nodes[i].v;
    }
    show_speed("in order in memory", NODES, link_as_perfect_tree(nodes, NODES), total);
    show_scattered(nodes, &random);
    show_depth(link_as_chain(nodes, NODES), total);
    free(nodes);
    return EXIT_SUCCESS;
}
