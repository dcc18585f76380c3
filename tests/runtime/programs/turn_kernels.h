/* Each calls `leaf` on the indices from `low` to below `high`, in order. test_turns.py gives
 * HBRT_TAKES_TURNS to the machines of those named turn_*. */
#ifndef TURN_KERNELS_H
#define TURN_KERNELS_H

#include "../kernels.h"

typedef uint64_t walk(unsigned low, unsigned high, leaf_function *leaf, void *data);

walk turn_halves, turn_sum, turn_loop, turn_flat, turn_left_comb, turn_right_comb, turn_serially;

#endif
