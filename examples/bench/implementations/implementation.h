// What the harness needs from each way of running the kernels.
#ifndef BENCH_IMPLEMENTATION_H
#define BENCH_IMPLEMENTATION_H

#include <limits.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum {
    KERNEL_SUM,
    KERNEL_TALLY,
    KERNEL_HASH,
    KERNEL_WEIGH,
    KERNEL_UPDATE,
    KERNEL_FIB,
    KERNEL_MERGE_SORT,
    KERNEL_QUICKSORT,
    KERNEL_QUEENS,
    KERNEL_SEARCH,
    KERNEL_INTEGRATE,
    KERNEL_LEAVES,
    KERNEL_TWO_LEAVES,
    KERNEL_LIST,
    KERNEL_PARSER,
    KERNEL_SUBSETS, // this and the next three have shared effects
    KERNEL_COLLECT,
    KERNEL_JSON,
    KERNEL_TICKETS,
    KERNEL_QUEENS_IN_PLACE, // this and the rest change a board in place
    KERNEL_WALKS,
    KERNEL_WALKS_4K,
    KERNEL_SUDOKU_NONE,
    KERNEL_SUDOKU_LATE,
    KERNEL_SUDOKU_EARLY,
    KERNEL_TOUR
} Kernel;

typedef struct {
    Kernel kernel;
    int size;  // how many nodes, keys, queens, leaves, texts or clues, or the kernel's argument
    int calls; // of hash or leaves, one after another in each run
    void *tree;
    void *nodes; // the array that holds a tree or a list
    const char *texts;
    unsigned *keys, *scratch;
    double from, to, tolerance;
    uint64_t leaf_steps;
    int side; // of the board for walks
    const char *puzzle;
} Input;

static inline bool has_board(Kernel kernel) { return kernel >= KERNEL_QUEENS_IN_PLACE; }

enum { NO_CUTOFF = INT_MAX };

typedef struct {
    int workers;
    int cutoff; // the depth below which a rival makes no tasks
} Settings;

// Runs the input's kernel once, starting a pool if this is the first call. One that changes its
// input returns 0.
typedef uint64_t Implementation(const Input *input, Settings settings);

Implementation run_plain, run_tasks, run_iterative, run_heartbeat;
Implementation run_explicit_stack; // tree kernels only
Implementation run_backwards;      // a single chain only
Implementation run_openmp;         // all but the parser
Implementation run_lace;           // nor those with shared effects
Implementation run_tbb;            // nor those with a board

// Where the above pass a kernel that has a board.
Implementation run_plain_on_board, run_tasks_on_board, run_iterative_on_board;
Implementation run_heartbeat_on_board, run_openmp_on_board, run_lace_on_board;

#ifdef __cplusplus
}
#endif

#endif
