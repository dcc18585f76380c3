/* The recursive functions that the runtime's tests run. kernels.c is built twice: through hbgen,
 * and as it stands, when its functions are named plain_*. */
#ifndef KERNELS_H
#define KERNELS_H

#include <stddef.h>
#include <stdint.h>

typedef struct node {
    struct node *children[2];
    uint32_t value;
} node;

/* Larger than a segment's first log, and aligned beyond what malloc gives. */
typedef struct wide {
    _Alignas(128) uint64_t hash;
    uint64_t sum;
} wide;

typedef uint64_t leaf_function(unsigned index, void *data);

/* Neither commutative nor associative, so any misplaced result shows. */
static inline uint64_t mix(uint64_t left, uint64_t right, uint64_t own) {
    return (left * 31 + right) * 1000003 + own;
}

#ifdef PLAIN_KERNELS
#define hash_tree plain_hash_tree
#define sum_tree plain_sum_tree
#define hash_into plain_hash_into
#define hash_wide plain_hash_wide
#define hash_fan plain_hash_fan
#define hash_fan_into plain_hash_fan_into
#define hash_leaves plain_hash_leaves
#define descend plain_descend
#endif

uint64_t hash_tree(const node *n), plain_hash_tree(const node *n);
uint64_t sum_tree(const node *n), plain_sum_tree(const node *n);

/* The same hash as hash_tree, passed up through the callers' locals. */
void hash_into(const node *n, uint64_t *hash), plain_hash_into(const node *n, uint64_t *hash);

wide hash_wide(const node *n), plain_hash_wide(const node *n);

/* A loop of `width` calls at each level. */
uint64_t hash_fan(unsigned depth, unsigned width, uint64_t seed);
uint64_t plain_hash_fan(unsigned depth, unsigned width, uint64_t seed);

/* The same hash, passed up through a local of each iteration. */
void hash_fan_into(unsigned depth, unsigned width, uint64_t seed, uint64_t *hash);
void plain_hash_fan_into(unsigned depth, unsigned width, uint64_t seed, uint64_t *hash);

/* Calls `leaf` on each index from `low` to below `high`. */
uint64_t hash_leaves(unsigned low, unsigned high, leaf_function *leaf, void *data);
uint64_t plain_hash_leaves(unsigned low, unsigned high, leaf_function *leaf, void *data);

/* Serial. Calls `leaf` once, under `depth` frames. */
uint64_t descend(unsigned depth, leaf_function *leaf, void *data);
uint64_t plain_descend(unsigned depth, leaf_function *leaf, void *data);

#endif
