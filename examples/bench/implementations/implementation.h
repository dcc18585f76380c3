// What the harness needs from each way of running the kernels.
#ifndef BENCH_IMPLEMENTATION_H
#define BENCH_IMPLEMENTATION_H

#include <limits.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum {
    KERNEL_SUM,
    KERNEL_TALLY,
    KERNEL_HASH,
    KERNEL_FIB,
    KERNEL_MERGE_SORT,
    KERNEL_QUICKSORT,
    KERNEL_QUEENS,
    KERNEL_SEARCH,
    KERNEL_INTEGRATE,
    KERNEL_LEAVES,
    KERNEL_SUBSETS, // this and the rest have shared effects
    KERNEL_COLLECT,
    KERNEL_JSON,
    KERNEL_TICKETS
} Kernel;

typedef struct {
    Kernel kernel;
    int size; // nodes, keys, queens, leaves, the root's children, or the kernel's argument
    void *tree;
    unsigned *keys, *scratch;
    double from, to, tolerance;
    uint64_t leaf_steps;
} Input;

enum { NO_CUTOFF = INT_MAX };

typedef struct {
    int workers;
    int cutoff; // the depth below which a rival makes no tasks
} Settings;

// Runs the input's kernel once, starting a pool if this is the first call. The sorts return 0.
typedef uint64_t Implementation(const Input *input, Settings settings);

Implementation run_plain, run_tasks, run_iterative, run_heartbeat;
Implementation run_explicit_stack; // tree kernels only
Implementation run_backwards;      // a single chain only
Implementation run_openmp;
Implementation run_tbb, run_lace; // kernels without shared effects only

#ifdef __cplusplus
}
#endif

#endif
