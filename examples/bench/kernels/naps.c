#include "naps.h"

#include <hbgen.h>

HB_PARALLEL uint64_t nap_in_tree(int low, int high) {
    if (high - low == 1) return nap(low);
    const int middle = low + (high - low) / 2;
    return nap_in_tree(low, middle) + nap_in_tree(middle, high);
}

HB_PARALLEL uint64_t nap_in_loop(int low, int high) {
    uint64_t total = 0;
    HB_FOR (int leaf = low; leaf < high; leaf++) total += nap(leaf);
    return total;
}
