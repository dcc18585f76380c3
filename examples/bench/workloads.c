#include "workloads.h"

#include "documents.h"
#include "formulas.h"
#include "kernels/opaque_leaf.h"
#include "puzzles.h"

#include <math.h>
#include <stdlib.h>

const Workload workloads[] = {
    {KERNEL_SUM, SHAPE_SMALL},         {KERNEL_SUM, SHAPE_PERFECT},
    {KERNEL_SUM, SHAPE_RANDOM},        {KERNEL_SUM, SHAPE_IRREGULAR},
    {KERNEL_SUM, SHAPE_SCATTERED},     {KERNEL_SUM, SHAPE_CHAINS},
    {KERNEL_SUM, SHAPE_TWO_CHAINS},    {KERNEL_SUM, SHAPE_CHAIN},
    {KERNEL_TALLY, SHAPE_SMALL},       {KERNEL_TALLY, SHAPE_PERFECT},
    {KERNEL_TALLY, SHAPE_IRREGULAR},   {KERNEL_TALLY, SHAPE_SCATTERED},
    {KERNEL_TALLY, SHAPE_CHAINS},      {KERNEL_TALLY, SHAPE_CHAIN},
    {KERNEL_HASH, SHAPE_TINY},         {KERNEL_HASH, SHAPE_SMALL},
    {KERNEL_HASH, SHAPE_PERFECT},      {KERNEL_HASH, SHAPE_IRREGULAR},
    {KERNEL_HASH, SHAPE_CHAIN},        {KERNEL_WEIGH, SHAPE_SCATTERED},
    {KERNEL_UPDATE, SHAPE_SCATTERED},  {KERNEL_FIB, SHAPE_NONE},
    {KERNEL_MERGE_SORT, SHAPE_NONE},   {KERNEL_QUICKSORT, SHAPE_NONE},
    {KERNEL_QUEENS, SHAPE_NONE},       {KERNEL_SEARCH, SHAPE_NONE},
    {KERNEL_INTEGRATE, SHAPE_NONE},    {KERNEL_LEAVES, SHAPE_NONE},
    {KERNEL_TWO_LEAVES, SHAPE_NONE},   {KERNEL_LIST, SHAPE_NONE},
    {KERNEL_PARSER, SHAPE_NONE},       {KERNEL_SUBSETS, SHAPE_NONE},
    {KERNEL_COLLECT, SHAPE_NONE},      {KERNEL_JSON, SHAPE_NONE},
    {KERNEL_TICKETS, SHAPE_NONE},      {KERNEL_QUEENS_IN_PLACE, SHAPE_NONE},
    {KERNEL_WALKS, SHAPE_NONE},        {KERNEL_WALKS_4K, SHAPE_NONE},
    {KERNEL_SUDOKU_NONE, SHAPE_NONE},  {KERNEL_SUDOKU_LATE, SHAPE_NONE},
    {KERNEL_SUDOKU_EARLY, SHAPE_NONE}, {KERNEL_TOUR, SHAPE_NONE},
};

const char *const kernel_names[] = {
    [KERNEL_SUM] = "sum",
    [KERNEL_TALLY] = "tally",
    [KERNEL_HASH] = "hash",
    [KERNEL_WEIGH] = "weigh",
    [KERNEL_UPDATE] = "update",
    [KERNEL_FIB] = "fib",
    [KERNEL_MERGE_SORT] = "merge-sort",
    [KERNEL_QUICKSORT] = "quicksort",
    [KERNEL_QUEENS] = "queens",
    [KERNEL_SEARCH] = "search",
    [KERNEL_INTEGRATE] = "integrate",
    [KERNEL_LEAVES] = "leaves",
    [KERNEL_TWO_LEAVES] = "two-leaves",
    [KERNEL_LIST] = "list",
    [KERNEL_PARSER] = "parser",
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
    [SHAPE_NONE] = "none",           [SHAPE_TINY] = "tiny",     [SHAPE_SMALL] = "small",
    [SHAPE_PERFECT] = "perfect",     [SHAPE_RANDOM] = "random", [SHAPE_IRREGULAR] = "irregular",
    [SHAPE_SCATTERED] = "scattered", [SHAPE_CHAINS] = "chains", [SHAPE_TWO_CHAINS] = "two-chains",
    [SHAPE_CHAIN] = "chain",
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
        [SHAPE_TINY] = {5, 5, 5},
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
        [KERNEL_TWO_LEAVES] = {2, 2, 2},
        [KERNEL_LIST] = {10000, 100000, 100000},
        [KERNEL_PARSER] = {20000, 500000, 500000},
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

static uint64_t steps_in_a_leaf(double leaf_seconds) {
    enum { TRIALS = 9, TRIAL_STEPS = 1000000 };
    double seconds[TRIALS];
    for (int trial = 0; trial < TRIALS; trial++) {
        const double start = now();
        opaque_leaf(trial, TRIAL_STEPS);
        seconds[trial] = now() - start;
    }
    return (uint64_t)((double)TRIAL_STEPS * leaf_seconds / median(seconds, TRIALS));
}

static bool sorts_keys(const Input *input) {
    return input->kernel == KERNEL_MERGE_SORT || input->kernel == KERNEL_QUICKSORT;
}

// A tiny call is repeated beside the kernel, where the harness's own dispatch is not timed with it.
static int calls_in_a_run(const Workload *workload) {
    if (workload->shape == SHAPE_TINY) return 100000;
    return workload->kernel == KERNEL_TWO_LEAVES ? 5 : 1;
}

Instance build_instance(const Workload *workload, int size) {
    Instance instance = {.workload = workload, .input = {.kernel = workload->kernel, .size = size}};
    Input *input = &instance.input;
    input->calls = calls_in_a_run(workload);
    if (workload->shape != SHAPE_NONE) {
        instance.memory = input->nodes = build_tree(input, workload->shape);
    } else if (sorts_keys(input)) {
        instance.memory = input->keys = allocate(2 * (size_t)size, sizeof *input->keys);
        input->scratch = input->keys + size;
    } else if (input->kernel == KERNEL_INTEGRATE) {
        input->from = 0.001;
        input->to = 1;
        input->tolerance = pow(size, -3); // the rule's error is cubic, so work is linear in size
    } else if (input->kernel == KERNEL_LEAVES || input->kernel == KERNEL_TWO_LEAVES) {
        input->leaf_steps = steps_in_a_leaf(20e-3);
    } else if (input->kernel == KERNEL_LIST) {
        instance.memory = input->nodes = build_list(size);
        input->leaf_steps = steps_in_a_leaf(2e-6);
    } else if (input->kernel == KERNEL_PARSER) {
        input->texts = instance.memory = build_formulas(size);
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
static void shuffle_keys(const Input *input) {
    uint64_t random = 0;
    for (int i = 0; i < input->size; i++) {
        input->keys[i] = input->scratch[i] = (unsigned)next_random(&random);
    }
}

static uint64_t checksum_of_keys(const Input *input) {
    uint64_t checksum = 0;
    for (int i = 0; i < input->size; i++) checksum = checksum * 1000003 + input->keys[i];
    return checksum;
}

bool changes_input(const Input *input) {
    return sorts_keys(input) || input->kernel == KERNEL_UPDATE;
}

void reset_input(const Input *input) {
    if (sorts_keys(input)) {
        shuffle_keys(input);
    } else {
        reset_values(input);
    }
}

uint64_t checksum_of_input(const Input *input) {
    return sorts_keys(input) ? checksum_of_keys(input) : checksum_of_values(input);
}
