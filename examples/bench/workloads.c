#include "workloads.h"

#include "documents.h"
#include "kernels/opaque_leaf.h"
#include "puzzles.h"

#include <math.h>
#include <stdlib.h>

const Workload workloads[] = {
    {KERNEL_SUM, SHAPE_SMALL, 0.7, 0.7},         {KERNEL_SUM, SHAPE_PERFECT, 0.9, 1.8},
    {KERNEL_SUM, SHAPE_RANDOM, 0, 1.6},          {KERNEL_SUM, SHAPE_IRREGULAR, 1.1, 2.1},
    {KERNEL_SUM, SHAPE_SCATTERED, 2.5, 4.5},     {KERNEL_SUM, SHAPE_CHAINS, 2.0, 3.5},
    {KERNEL_SUM, SHAPE_TWO_CHAINS, 0, 1.5},      {KERNEL_SUM, SHAPE_CHAIN, 2.5, 2.5},
    {KERNEL_TALLY, SHAPE_SMALL, 0.7, 0.7},       {KERNEL_TALLY, SHAPE_PERFECT, 0.9, 1.8},
    {KERNEL_TALLY, SHAPE_IRREGULAR, 1.1, 2.1},   {KERNEL_TALLY, SHAPE_SCATTERED, 2.5, 4.5},
    {KERNEL_TALLY, SHAPE_CHAINS, 2.0, 3.5},      {KERNEL_TALLY, SHAPE_CHAIN, 2.5, 2.5},
    {KERNEL_HASH, SHAPE_PERFECT, 0.75, 1.5},     {KERNEL_HASH, SHAPE_IRREGULAR, 0.8, 1.6},
    {KERNEL_FIB, SHAPE_NONE, 0.9, 1.8},          {KERNEL_MERGE_SORT, SHAPE_NONE, 0.9, 1.7},
    {KERNEL_QUICKSORT, SHAPE_NONE, 0.9, 1.7},    {KERNEL_QUEENS, SHAPE_NONE, 0.9, 1.7},
    {KERNEL_SEARCH, SHAPE_NONE, 0.9, 1.7},       {KERNEL_INTEGRATE, SHAPE_NONE, 0.9, 1.7},
    {KERNEL_LEAVES, SHAPE_NONE, 0.98, 1.7},      {KERNEL_SUBSETS, SHAPE_NONE, 0.9, 1.7},
    {KERNEL_COLLECT, SHAPE_NONE, 0.9, 1.7},      {KERNEL_JSON, SHAPE_NONE, 0.9, 1.5},
    {KERNEL_TICKETS, SHAPE_NONE, 0.85, 0.85},    {KERNEL_QUEENS_IN_PLACE, SHAPE_NONE, 0.9, 1.75},
    {KERNEL_WALKS, SHAPE_NONE, 0.9, 1.75},       {KERNEL_WALKS_4K, SHAPE_NONE, 0.9, 1.75},
    {KERNEL_SUDOKU_NONE, SHAPE_NONE, 0.9, 1.7},  {KERNEL_SUDOKU_LATE, SHAPE_NONE, 0.9, 1.7},
    {KERNEL_SUDOKU_EARLY, SHAPE_NONE, 0.9, 0.9}, {KERNEL_TOUR, SHAPE_NONE, 0.9, 1.6},
};

const char *const kernel_names[] = {
    [KERNEL_SUM] = "sum",
    [KERNEL_TALLY] = "tally",
    [KERNEL_HASH] = "hash",
    [KERNEL_FIB] = "fib",
    [KERNEL_MERGE_SORT] = "merge-sort",
    [KERNEL_QUICKSORT] = "quicksort",
    [KERNEL_QUEENS] = "queens",
    [KERNEL_SEARCH] = "search",
    [KERNEL_INTEGRATE] = "integrate",
    [KERNEL_LEAVES] = "leaves",
    [KERNEL_SUBSETS] = "subsets",
    [KERNEL_COLLECT] = "collect",
    [KERNEL_JSON] = "json",
    [KERNEL_TICKETS] = "tickets",
    [KERNEL_QUEENS_IN_PLACE] = "queens-in-place",
    [KERNEL_WALKS] = "walks",
    [KERNEL_WALKS_4K] = "walks-4k",
    [KERNEL_SUDOKU_NONE] = "sudoku-none",
    [KERNEL_SUDOKU_LATE] = "sudoku-late",
    [KERNEL_SUDOKU_EARLY] = "sudoku-early",
    [KERNEL_TOUR] = "tour",
};

const char *const shape_names[] = {
    [SHAPE_NONE] = "none",     [SHAPE_SMALL] = "small",           [SHAPE_PERFECT] = "perfect",
    [SHAPE_RANDOM] = "random", [SHAPE_IRREGULAR] = "irregular",   [SHAPE_SCATTERED] = "scattered",
    [SHAPE_CHAINS] = "chains", [SHAPE_TWO_CHAINS] = "two-chains", [SHAPE_CHAIN] = "chain",
};

Label workload_name(const Workload *workload) {
    if (workload->shape == SHAPE_NONE) return label("%s", kernel_names[workload->kernel]);
    return label("%s, %s", kernel_names[workload->kernel], shape_names[workload->shape]);
}

bool has_shared_effects(const Workload *workload) {
    return workload->kernel >= KERNEL_SUBSETS && workload->kernel <= KERNEL_TICKETS;
}

#define PERFECT(levels) ((1 << (levels)) - 1)
#define CHAINS(levels, path_length) (PERFECT(levels) + 30 * (path_length))

int size_at_scale(const Workload *workload, Scale scale) {
    static const int tree_sizes[][SCALE_COUNT] = {
        [SHAPE_SMALL] = {PERFECT(10), PERFECT(10), PERFECT(10)},
        [SHAPE_PERFECT] = {PERFECT(20), PERFECT(24), PERFECT(27)},
        [SHAPE_RANDOM] = {1 << 18, 1 << 22, 1 << 24},
        [SHAPE_IRREGULAR] = {1 << 20, 1 << 23, 1 << 26},
        [SHAPE_SCATTERED] = {1 << 19, 1 << 22, 1 << 24},
        [SHAPE_CHAINS] = {CHAINS(15, 30000), CHAINS(19, 500000), CHAINS(20, 1000000)},
        [SHAPE_TWO_CHAINS] = {1 << 21, 1 << 24, 1 << 26},
        [SHAPE_CHAIN] = {1 << 21, 1 << 24, 1 << 26},
    };
    static const int other_sizes[][SCALE_COUNT] = {
        [KERNEL_FIB] = {34, 42, 42},
        [KERNEL_MERGE_SORT] = {200000, 3500000, 3500000},
        [KERNEL_QUICKSORT] = {200000, 4000000, 4000000},
        [KERNEL_QUEENS] = {10, 13, 13},
        [KERNEL_SEARCH] = {5000, 100000, 100000},
        [KERNEL_INTEGRATE] = {20000, 600000, 600000},
        [KERNEL_LEAVES] = {4, 16, 16},
        [KERNEL_SUBSETS] = {21, 27, 27},
        [KERNEL_COLLECT] = {10, 13, 13},
        [KERNEL_JSON] = {50000, 1000000, 1000000},
        [KERNEL_TICKETS] = {20, 26, 26},
        [KERNEL_QUEENS_IN_PLACE] = {10, 12, 12},
        [KERNEL_WALKS] = {16, 20, 20},
        [KERNEL_WALKS_4K] = {13, 17, 17},
        [KERNEL_SUDOKU_NONE] = {27, 24, 24},
        [KERNEL_SUDOKU_LATE] = {26, 23, 23},
        [KERNEL_SUDOKU_EARLY] = {26, 23, 23},
        [KERNEL_TOUR] = {11, 13, 13},
    };
    return workload->shape == SHAPE_NONE ? other_sizes[workload->kernel][scale]
                                         : tree_sizes[workload->shape][scale];
}

static uint64_t steps_in_a_leaf(void) {
    enum { TRIALS = 9, TRIAL_STEPS = 1000000 };
    const double leaf_seconds = 0.020;
    double seconds[TRIALS];
    for (int trial = 0; trial < TRIALS; trial++) {
        const double start = now();
        opaque_leaf(trial, TRIAL_STEPS);
        seconds[trial] = now() - start;
    }
    return (uint64_t)((double)TRIAL_STEPS * leaf_seconds / median(seconds, TRIALS));
}

bool sorts_keys(const Input *input) {
    return input->kernel == KERNEL_MERGE_SORT || input->kernel == KERNEL_QUICKSORT;
}

Instance build_instance(const Workload *workload, int size) {
    Instance instance = {.workload = workload, .input = {.kernel = workload->kernel, .size = size}};
    Input *input = &instance.input;
    if (workload->shape != SHAPE_NONE) {
        instance.memory = build_tree(input, workload->shape);
    } else if (sorts_keys(input)) {
        instance.memory = input->keys = allocate(2 * (size_t)size, sizeof *input->keys);
        input->scratch = input->keys + size;
    } else if (input->kernel == KERNEL_INTEGRATE) {
        input->from = 0.001;
        input->to = 1;
        input->tolerance = pow(size, -3); // the rule's error is cubic, so work is linear in size
    } else if (input->kernel == KERNEL_LEAVES) {
        input->leaf_steps = steps_in_a_leaf();
    } else if (input->kernel == KERNEL_JSON) {
        input->tree = build_document(size);
    } else if (input->kernel == KERNEL_WALKS || input->kernel == KERNEL_WALKS_4K) {
        input->side = input->kernel == KERNEL_WALKS ? 8 : 64;
    } else if (input->kernel >= KERNEL_SUDOKU_NONE && input->kernel <= KERNEL_SUDOKU_EARLY) {
        input->puzzle = find_puzzle(input->kernel, size);
    }
    return instance;
}

void free_instance(Instance *instance) {
    if (instance->input.kernel == KERNEL_JSON) free_document(instance->input.tree);
    free(instance->memory);
}

// Writing the scratch space too keeps page faults out of the timed call.
void shuffle_keys(const Input *input) {
    uint64_t random = 0;
    for (int i = 0; i < input->size; i++) {
        input->keys[i] = input->scratch[i] = (unsigned)next_random(&random);
    }
}

uint64_t checksum_of_keys(const Input *input) {
    uint64_t checksum = 0;
    for (int i = 0; i < input->size; i++) checksum = checksum * 1000003 + input->keys[i];
    return checksum;
}
