// A Markdown table, padded so that it also reads well on a terminal.
#ifndef BENCH_TABLE_H
#define BENCH_TABLE_H

#include "support.h"

enum { MAX_TABLE_ROWS = 64, MAX_TABLE_COLUMNS = 16 };

// The first row is the header.
typedef struct {
    Label cells[MAX_TABLE_ROWS][MAX_TABLE_COLUMNS];
    size_t rows, columns; // the cursor: both count what is filled
} Table;

PRINTF_LIKE(2, 3) void add_cell(Table *table, const char *format, ...);
void add_cells(Table *table, const char *const *texts, size_t count);
void end_row(Table *table);

// Prints nothing if the table has only a header.
void print_table(const Table *table, const char *title, const char *caption);

#endif
