// Leaves that sleep, so that far more workers than cores can be busy at once.
#ifndef BENCH_NAPS_H
#define BENCH_NAPS_H

#include <stdint.h>

// In the study's file, where hbgen cannot see it.
uint64_t nap(int leaf);

// Both add up the leaves from `low` to below `high`: by halving the range, and in one loop.
uint64_t nap_in_tree(int low, int high);
uint64_t nap_in_loop(int low, int high);

#endif
