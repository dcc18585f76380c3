// A very long chain, folded from a thread with a small stack.
#include "studies.h"
#include "table.h"

enum { THREAD_STACK_BYTES = 256 << 10, SHORTER_BY = 10 };

static Cell fold_chain(Session *session, const Workload *workload, int nodes) {
    Cell cells[] = {{.column = {"backwards", run_backwards, .workers = 1}},
                    {.column = columns[COLUMN_HEARTBEAT]}};
    cells[1].column.thread_stack_bytes = THREAD_STACK_BYTES;
    compare(session, workload, nodes, cells, LENGTH(cells), &cells[0]);
    return cells[1];
}

static void add_chain(Session *session, Table *table, const Workload *workload, int nodes) {
    const int fewer_nodes = nodes / SHORTER_BY;
    const Cell shorter = fold_chain(session, workload, fewer_nodes);
    const Cell longer = fold_chain(session, workload, nodes);
    add_cell(table, "%s", kernel_names[workload->kernel]);
    if (shorter.outcome == OUTCOME_OK && longer.outcome == OUTCOME_OK) {
        add_cell(table, "%.2f", shorter.warm_seconds * 1e9 / fewer_nodes);
        add_cell(table, "%.2f", longer.warm_seconds * 1e9 / nodes);
        add_cell(table, "%.1f", (double)longer.stats.peak_frame_bytes / nodes);
    } else {
        add_cell(table, "FAILED");
    }
    end_row(table);
}

void study_depth(Session *session) {
    static const Workload chains[] = {{.kernel = KERNEL_SUM, .shape = SHAPE_CHAIN},
                                      {.kernel = KERNEL_HASH, .shape = SHAPE_CHAIN}};
    const int millions = session->options->scale == SCALE_QUICK ? SHORTER_BY : 100;
    Table table = {0};
    add_cell(&table, "Kernel");
    add_cell(&table, "ns per node, %dM", millions / SHORTER_BY);
    add_cell(&table, "ns per node, %dM", millions);
    add_cell(&table, "Frame bytes per level");
    end_row(&table);

    Options options = *session->options;
    if (options.rounds == 0) options.rounds = 1; // each call pages in gigabytes
    Session brief = *session;
    brief.options = &options;
    for (size_t i = 0; i < LENGTH(chains); i++) {
        if (selects_workload(&options, &chains[i])) {
            add_chain(&brief, &table, &chains[i], millions * 1000000);
        }
    }
    session->failures = brief.failures;
    print_table(&table, "Depth", "A chain of nodes, folded from a thread with a 256 KiB stack.");
}
