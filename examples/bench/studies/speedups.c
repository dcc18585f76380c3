// Every workload under every column.
#include "chart.h"
#include "studies.h"
#include "table.h"

#include <stdlib.h>

static bool is_peer(ColumnId id) { return id >= COLUMN_OPENMP; }

static bool applies(ColumnId id, const Workload *workload) {
    if (is_peer(id) && workload->kernel == KERNEL_PARSER) return false; // it is serial
    switch (id) {
    case COLUMN_STACK: return workload->shape != SHAPE_NONE;
    case COLUMN_TBB:
    case COLUMN_TBB_CUTOFF: return !has_shared_effects(workload) && !has_board(workload->kernel);
    case COLUMN_LACE: return !has_shared_effects(workload);
    case COLUMN_LACE_CUTOFF: return has_board(workload->kernel);
    default: return true;
    }
}

static void measure(Session *session, const Workload *workload, Row *row) {
    const Options *options = session->options;
    const ColumnId baseline = baseline_for(workload);
    row->workload = workload;
    row->baseline = &row->cells[baseline];
    for (unsigned id = 0; id < COLUMN_COUNT; id++) {
        if (id == baseline || (applies(id, workload) && selects(options->columns, id))) {
            row->cells[id].column = columns[id];
        }
    }
    compare(session, workload, size_at_scale(workload, options->scale), row->cells, COLUMN_COUNT,
            row->baseline);
}

static void add_best_peer(Table *table, const Row *row) {
    ColumnId best = COLUMN_OPENMP;
    for (ColumnId id = best; id < COLUMN_COUNT; id++) {
        if (warm_speedup(&row->cells[id], row->baseline) >
            warm_speedup(&row->cells[best], row->baseline)) {
            best = id;
        }
    }
    const double speedup = warm_speedup(&row->cells[best], row->baseline);
    add_cell(table, "%s", speedup > 0 ? label("%s %.2f", columns[best].name, speedup).text : "-");
}

static void print_summary(const Row *rows, size_t count, Selection chosen) {
    const Selection shown =
        chosen != 0 ? chosen : 1U << COLUMN_HEARTBEAT_1 | 1U << COLUMN_HEARTBEAT;
    Table table = {0};
    add_cell(&table, "Workload");
    add_cell(&table, "Baseline ms");
    bool has_peers = false;
    for (ColumnId id = 0; id < COLUMN_COUNT; id++) {
        if (selects(shown, id)) add_cell(&table, "%s", columns[id].name);
        has_peers |= is_peer(id) && was_run(rows, count, id);
    }
    if (has_peers) add_cell(&table, "Best peer");
    end_row(&table);
    for (const Row *row = rows; row < rows + count; row++) {
        add_cell(&table, "%s", workload_name(row->workload).text);
        add_cell(&table, "%.4g", row->baseline->warm_seconds * 1e3);
        for (ColumnId id = 0; id < COLUMN_COUNT; id++) {
            if (!selects(shown, id)) continue;
            const Cell *cell = &row->cells[id];
            const double speedup = warm_speedup(cell, row->baseline);
            add_cell(&table, "%s", describe_speedup(cell, row->baseline, speedup).text);
        }
        if (has_peers) add_best_peer(&table, row);
        end_row(&table);
    }
    print_table(&table, "Speed-ups",
                "Warm speed-up over plain recursion; on chains, over the explicit stack.");
}

typedef double Speedup(const Cell *cell, const Cell *baseline);

static void print_columns(const Row *rows, size_t count, Speedup *speedup, const char *title,
                          const char *caption) {
    Table table = {0};
    add_cell(&table, "Workload");
    for (ColumnId id = 0; id < COLUMN_COUNT; id++) {
        if (was_run(rows, count, id)) add_cell(&table, "%s", columns[id].name);
    }
    end_row(&table);
    for (const Row *row = rows; row < rows + count; row++) {
        add_cell(&table, "%s", workload_name(row->workload).text);
        for (ColumnId id = 0; id < COLUMN_COUNT; id++) {
            if (!was_run(rows, count, id)) continue;
            const Cell *cell = &row->cells[id];
            const Label text = describe_speedup(cell, row->baseline, speedup(cell, row->baseline));
            if (cell->outcome == OUTCOME_OK && cell->column.tunes_cutoff) {
                add_cell(&table, "%s (%d)", text.text, cell->settings.cutoff);
            } else {
                add_cell(&table, "%s", text.text);
            }
        }
        end_row(&table);
    }
    print_table(&table, title, caption);
}

void study_speedups(Session *session) {
    const Options *options = session->options;
    Row *rows = allocate(WORKLOAD_COUNT, sizeof *rows);
    size_t count = 0;
    for (size_t i = 0; i < WORKLOAD_COUNT; i++) {
        if (selects_workload(options, &workloads[i])) {
            measure(session, &workloads[i], &rows[count++]);
        }
    }
    print_summary(rows, count, options->columns);
    if (options->prints_details) {
        print_columns(
            rows, count, warm_speedup, "Warm calls",
            "Speed-up over the baseline, as a ratio of medians. The best cutoff depth is in\n"
            "brackets. `<` marks a bound: the call was stopped at the time limit.");
        print_columns(
            rows, count, first_speedup, "First call",
            "Speed-up of a new process's first call over the baseline's, from one sample.\n"
            "It includes starting threads and paging in stacks.");
    }
    write_chart(options->svg_path, rows, count, options->workers);
    fflush(stdout);
    fprintf(stderr, "Wrote %s\n", options->svg_path);
    free(rows);
}
