// How fast a call spreads over more workers than this machine has cores, and how evenly.
#include "naps.h"
#include "studies.h"
#include "table.h"

#include <hbgen.h>
#include <stdatomic.h>
#include <time.h>

enum { LEAVES = 256, NAP_NANOSECONDS = 4 * 1000 * 1000, USUAL_ROUNDS = 15 };

static const unsigned worker_counts[] = {16, 64, 128};

static const struct {
    const char *name;
    uint64_t (*run)(int low, int high);
} shapes[] = {{"tree", nap_in_tree}, {"loop", nap_in_loop}};

typedef enum { SECONDS, SECONDS_TO_FILL, PROMOTIONS, STEALS, FAILED_STEALS, FIGURES } Figure;

// Of the call in progress. A thread that has yet to take part in it has an older number.
static struct {
    unsigned number, workers;
    atomic_uint threads_seen;
    double full_at; // when the last worker began its first leaf
} call;

uint64_t nap(int leaf) {
    static _Thread_local unsigned last_call;
    if (last_call != call.number && ++call.threads_seen == call.workers) call.full_at = now();
    last_call = call.number;
    struct timespec left = {.tv_nsec = NAP_NANOSECONDS};
    while (nanosleep(&left, &left) != 0) continue;
    uint64_t state = (uint64_t)leaf;
    return next_random(&state);
}

typedef struct {
    uint64_t result;
    double seconds;
} Serial;

static Serial run_serially(void) {
    Serial serial = {0};
    const double start = now();
    for (int leaf = 0; leaf < LEAVES; leaf++) serial.result += nap(leaf);
    serial.seconds = now() - start;
    return serial;
}

// A call that never fills the pool counts its whole time for that.
static uint64_t measure(size_t shape, unsigned workers, double figures[FIGURES][MAX_ROUNDS],
                        int round) {
    call.number++;
    call.workers = workers;
    call.threads_seen = 0;
    hbrt_reset_stats();
    const double start = now();
    const uint64_t result = shapes[shape].run(0, LEAVES);
    const double end = now();
    hbrt_stats stats;
    hbrt_get_stats(&stats);
    figures[SECONDS][round] = end - start;
    figures[SECONDS_TO_FILL][round] = (call.threads_seen >= workers ? call.full_at : end) - start;
    figures[PROMOTIONS][round] = (double)stats.promotions;
    figures[STEALS][round] = (double)stats.steals;
    figures[FAILED_STEALS][round] = (double)hbrt_get_failed_steals();
    return result;
}

// As in a new process: no thread has started, and the last call had no long step.
static void cool_down(size_t shape) {
    hbrt_set_workers(1);
    shapes[shape].run(0, 1);
    hbrt_shutdown();
}

static void add_row(Session *session, Table *table, Serial serial, size_t shape, unsigned workers,
                    bool is_first) {
    const int rounds = session->options->rounds ? session->options->rounds : USUAL_ROUNDS;
    double figures[FIGURES][MAX_ROUNDS];
    bool is_right = true;
    progress("%s on %u workers", shapes[shape].name, workers);
    for (int round = 0; round < rounds; round++) {
        if (is_first) cool_down(shape);
        hbrt_set_workers(workers);
        is_right = measure(shape, workers, figures, round) == serial.result && is_right;
    }
    session->failures += !is_right;
    double medians[FIGURES];
    for (Figure i = 0; i < FIGURES; i++) medians[i] = median(figures[i], (size_t)rounds);

    add_cell(table, "%s", shapes[shape].name);
    add_cell(table, "%u", workers);
    add_cell(table, "%s", is_first ? "first" : "warm");
    add_cell(table, "%s",
             is_right ? label("%.1f", serial.seconds / medians[SECONDS]).text : "WRONG");
    add_cell(table, "%.2f", medians[SECONDS_TO_FILL] * 1e3);
    for (Figure i = PROMOTIONS; i < FIGURES; i++) add_cell(table, "%.0f", medians[i]);
    end_row(table);
}

void study_cores(Session *session) {
    static const char *const header[] = {"Shape",   "Workers",    "Call",   "Speed-up",
                                         "Fill ms", "Promotions", "Steals", "Failed steals"};
    Table table = {0};
    add_cells(&table, header, LENGTH(header));
    end_row(&table);
    const Serial serial = run_serially();
    for (size_t shape = 0; shape < LENGTH(shapes); shape++) {
        for (size_t i = 0; i < LENGTH(worker_counts); i++) {
            add_row(session, &table, serial, shape, worker_counts[i], true);
            add_row(session, &table, serial, shape, worker_counts[i], false);
        }
    }
    hbrt_set_workers(0);
    hbrt_shutdown();
    print_table(
        &table, "Many cores",
        "256 leaves that each sleep for 4 ms, against a serial loop over them. The pool is full\n"
        "when every worker has begun a leaf.");
}
