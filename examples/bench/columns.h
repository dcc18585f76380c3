// The columns of the benchmark: each is one way to run a kernel.
#ifndef BENCH_COLUMNS_H
#define BENCH_COLUMNS_H

#include "implementations/implementation.h"

#include <stdbool.h>

typedef enum {
    COLUMN_PLAIN,
    COLUMN_STACK,
    COLUMN_TASKS,
    COLUMN_ITERATIVE,
    COLUMN_HEARTBEAT_1,
    COLUMN_HEARTBEAT,
    COLUMN_HEARTBEAT_8,
    COLUMN_OPENMP,
    COLUMN_OPENMP_CUTOFF,
    COLUMN_TBB,
    COLUMN_TBB_CUTOFF,
    COLUMN_LACE,
    COLUMN_LACE_CUTOFF,
    COLUMN_COUNT
} ColumnId;

typedef struct {
    const char *name;
    Implementation *run; // null where the library was not found
    int workers;         // 0: as many as --workers says
    bool is_hbgen;       // must not overflow
    bool may_be_slow;    // is stopped at a time limit
    bool tunes_cutoff;

    // Set by the studies that vary them.
    bool measures_span;
    unsigned beat_microseconds;  // 0: the runtime's default
    unsigned thread_stack_bytes; // 0: call from the main thread
} Column;

extern const Column columns[COLUMN_COUNT];

#endif
