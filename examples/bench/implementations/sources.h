// The sources of the kernels without shared effects, with internal linkage. The include path
// decides whether these are the plain files or what one stage of hbgen made of them. Rivals share
// the helpers, and call the plain functions below their cutoff.
#ifndef BENCH_SOURCES_H
#define BENCH_SOURCES_H

#include <stdint.h>

#define MAYBE_UNUSED __attribute__((unused))

struct node;
MAYBE_UNUSED static long sum(struct node *n);
MAYBE_UNUSED static int merge_sort_main(void);
MAYBE_UNUSED static int quicksort_main(void);
MAYBE_UNUSED static int queens_main(void);
MAYBE_UNUSED static int unbalanced_search_main(void);
MAYBE_UNUSED static int integrate_main(void);

// NOLINTBEGIN(bugprone-suspicious-include)
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wunused-function"
#include <fib.c>
#include <hash.c>
#include <leaves.c>
#include <list.c>
#include <sum.c>
#include <tally.c>
#include <update.c>
#include <weigh.c>
#pragma GCC diagnostic pop

#define main merge_sort_main
#include <merge_sort.c>
#undef main
#define main quicksort_main
#include <quicksort.c>
#undef main
#define main queens_main
#include <queens.c>
#undef main
#define main unbalanced_search_main
#include <unbalanced_search.c>
#undef main
#define main integrate_main
#include <integrate.c>
#undef main
// NOLINTEND(bugprone-suspicious-include)

// The folds differ only in their types and in NAME_combine, so a rival writes them once.
#define EACH_INTEGER_FOLD(APPLY)                                                                   \
    APPLY(sum, node, bs[0], bs[1], uint64_t)                                                       \
    APPLY(tally, TallyNode, left, right, uint64_t)                                                 \
    APPLY(hash, HashNode, left, right, uint64_t)
#define EACH_FOLD(APPLY) EACH_INTEGER_FOLD(APPLY) APPLY(weigh, WeighNode, left, right, double)

// Makes the call `input->calls` times. The barrier stops the compiler from reusing a result.
#define SUM_OF_CALLS(input, call)                                                                  \
    __extension__({                                                                                \
        uint64_t sum_of_calls = 0;                                                                 \
        for (int to_make = (input)->calls; to_make > 0; to_make--) {                               \
            __asm__ volatile("" ::: "memory");                                                     \
            sum_of_calls += (call);                                                                \
        }                                                                                          \
        sum_of_calls;                                                                              \
    })

static inline uint64_t sum_combine(const node *tree, uint64_t left, uint64_t right) {
    return left + right + (uint64_t)tree->v;
}

static inline uint64_t tally_combine(const TallyNode *tree, uint64_t left, uint64_t right) {
    return left + right + (uint64_t)tree->value;
}

static inline double weigh_combine(const WeighNode *tree, double left, double right) {
    return left + right + tree->weight;
}

// A rival counts the list and then halves it, since a step along it costs far less than a job.
static inline int count_jobs(const Job *job) {
    int count = 0;
    for (; job != NULL; job = job->next) count++;
    return count;
}

static inline const Job *skip_jobs(const Job *job, int count) {
    for (; count > 0; count--) job = job->next;
    return job;
}

static inline uint64_t run_some_jobs(const Job *job, int count, uint64_t steps) {
    uint64_t total = 0;
    for (; count > 0; count--, job = job->next) total += opaque_leaf(job->seed, steps);
    return total;
}

static inline uint64_t bits_of(double value) {
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

static inline Board with_queen(const Board *board, int row, int column) {
    Board next = *board;
    next.columns[row] = (unsigned char)column;
    return next;
}

#endif
