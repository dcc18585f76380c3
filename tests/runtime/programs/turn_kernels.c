#include "turn_kernels.h"

#include <hbgen.h>

HB_PARALLEL uint64_t turn_halves(unsigned low, unsigned high, leaf_function *leaf, void *data) {
    if (high - low == 1) return leaf(low, data);
    const unsigned middle = low + (high - low) / 2;
    const uint64_t left = turn_halves(low, middle, leaf, data);
    const uint64_t right = turn_halves(middle, high, leaf, data);
    return mix(left, right, 0);
}

HB_PARALLEL uint64_t turn_sum(unsigned low, unsigned high, leaf_function *leaf, void *data) {
    if (high - low == 1) return leaf(low, data);
    const unsigned middle = low + (high - low) / 2;
    const uint64_t left = turn_sum(low, middle, leaf, data);
    const uint64_t right = turn_sum(middle, high, leaf, data);
    return left + right;
}

HB_PARALLEL uint64_t turn_loop(unsigned low, unsigned high, leaf_function *leaf, void *data) {
    if (high - low == 1) return leaf(low, data);
    const unsigned parts = high - low > 16 ? 16 : high - low;
    const unsigned size = (high - low) / parts;
    uint64_t hash = 0;
    for (unsigned i = 0; i < parts; i++) {
        hash = mix(hash, turn_loop(low + i * size, low + (i + 1) * size, leaf, data), i);
    }
    return hash;
}

HB_PARALLEL uint64_t turn_flat(unsigned low, unsigned high, leaf_function *leaf, void *data) {
    if (high - low == 1) return leaf(low, data);
    uint64_t sum = 0;
    for (unsigned i = low; i < high; i++) sum += turn_flat(i, i + 1, leaf, data);
    return sum;
}

HB_PARALLEL uint64_t turn_left_comb(unsigned low, unsigned high, leaf_function *leaf, void *data) {
    if (high - low == 1) return leaf(low, data);
    const uint64_t left = turn_left_comb(low, high - 1, leaf, data);
    const uint64_t right = turn_left_comb(high - 1, high, leaf, data);
    return mix(left, right, 0);
}

HB_PARALLEL uint64_t turn_right_comb(unsigned low, unsigned high, leaf_function *leaf, void *data) {
    if (high - low == 1) return leaf(low, data);
    const uint64_t left = turn_right_comb(low, low + 1, leaf, data);
    const uint64_t right = turn_right_comb(low + 1, high, leaf, data);
    return mix(left, right, 0);
}

HB_ITERATIVE uint64_t turn_serially(unsigned low, unsigned high, leaf_function *leaf, void *data) {
    if (low == high) return 0;
    const uint64_t own = leaf(low, data);
    return mix(own, turn_serially(low + 1, high, leaf, data), 0);
}
