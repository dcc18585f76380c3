// The speed-ups as an SVG chart: a row for each workload, and a panel of bars for each scheduler.
#ifndef BENCH_CHART_H
#define BENCH_CHART_H

#include "compare.h"

typedef struct {
    const Workload *workload;
    Cell cells[COLUMN_COUNT];
    const Cell *baseline;
} Row;

bool was_run(const Row *rows, size_t count, ColumnId id); // on any of the rows

void write_chart(const char *path, const Row *rows, size_t count, int workers);

#endif
