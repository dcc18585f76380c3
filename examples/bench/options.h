// The command line.
#ifndef BENCH_OPTIONS_H
#define BENCH_OPTIONS_H

#include "columns.h"
#include "workloads.h"

enum { MAX_ROUNDS = 99 };

typedef enum {
    STUDY_SPEEDUPS,
    STUDY_BEATS,
    STUDY_SPAN,
    STUDY_CORES,
    STUDY_DEPTH,
    STUDY_TRANSLATION,
    STUDY_COUNT
} Study;

extern const char *const study_names[STUDY_COUNT];

typedef unsigned Selection; // one bit for each value of an enum

typedef struct {
    Selection studies, kernels, shapes, columns;
    Scale scale;
    int rounds;        // 0: chosen from how long the baseline takes
    int workers;       // for every column that does not fix its own
    double time_limit; // 0: chosen likewise
    bool prints_details;
    const char *csv_path, *svg_path;
} Options;

// Exits after --help, and with status 2 on bad usage.
Options parse_options(int argc, char **argv);

bool selects(Selection selection, unsigned value);
bool selects_workload(const Options *options, const Workload *workload);

#endif
