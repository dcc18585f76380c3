#include "compare.h"

#include <math.h>
#include <stdlib.h>

static const char *const outcome_names[] = {
    [OUTCOME_NOT_RUN] = "-",         [OUTCOME_OK] = "ok",       [OUTCOME_OVERFLOW] = "overflow",
    [OUTCOME_TOO_SLOW] = "too slow", [OUTCOME_CRASH] = "CRASH", [OUTCOME_WRONG] = "WRONG",
};

// For columns that are expected to finish: it only ends a hang.
static const double generous_limit = 120;

typedef struct {
    Runner runner;
    Sample samples[MAX_ROUNDS];
} Contender;

ColumnId baseline_for(const Workload *workload) {
    return is_deep(workload->shape) ? COLUMN_STACK : COLUMN_PLAIN;
}

static Outcome take_checked_sample(Runner *runner, Sample *sample, const Sample *reference) {
    const Outcome outcome = take_sample(runner, sample);
    return outcome == OUTCOME_OK && sample->result != reference->result ? OUTCOME_WRONG : outcome;
}

// A short call is repeated and its best time kept, or noise would choose the cutoff.
static Outcome try_cutoff(Runner trial, int depth, const Sample *reference, double *seconds) {
    trial.settings.cutoff = depth;
    Outcome outcome = OUTCOME_OK;
    *seconds = INFINITY;
    for (int calls = 0; calls < 3 && outcome == OUTCOME_OK; calls++) {
        Sample sample = {0};
        outcome = take_checked_sample(&trial, &sample, reference);
        *seconds = fmin(*seconds, sample.seconds);
        if ((calls + 1) * *seconds > 0.1) break;
    }
    end_runner(&trial);
    return outcome;
}

// Tries ever deeper cutoffs, each in a new process, until the tasks clearly cost more than they
// gain.
static Outcome tune_cutoff(Runner *runner, const Sample *reference) {
    static const int depths[] = {2, 6, 10, 14};
    double best = INFINITY;
    for (size_t i = 0; i < LENGTH(depths); i++) {
        double seconds = 0;
        const Outcome outcome = try_cutoff(*runner, depths[i], reference, &seconds);
        if (outcome != OUTCOME_OK) return i == 0 || outcome == OUTCOME_WRONG ? outcome : OUTCOME_OK;
        if (seconds > 1.5 * best) break;
        if (seconds < best) runner->settings.cutoff = depths[i];
        best = fmin(best, seconds);
    }
    return OUTCOME_OK;
}

// The baseline goes first, and its own sample becomes the reference.
static void make_first_call(const Options *options, const Input *input, Cell *cell, Runner *runner,
                            Sample *reference, bool is_baseline) {
    const Column *column = &cell->column;
    *runner = (Runner){.column = column, .input = input, .time_limit = generous_limit};
    runner->settings = (Settings){column->workers ? column->workers : options->workers, NO_CUTOFF};
    if (column->may_be_slow) {
        runner->time_limit =
            options->time_limit > 0 ? options->time_limit : 0.5 + 2 * reference->seconds;
    }
    cell->outcome = column->tunes_cutoff ? tune_cutoff(runner, reference) : OUTCOME_OK;
    cell->settings = runner->settings;
    cell->time_limit = runner->time_limit;
    if (cell->outcome != OUTCOME_OK) return;
    Sample own = {0};
    Sample *sample = is_baseline ? reference : &own;
    cell->outcome = take_checked_sample(runner, sample, reference);
    cell->first_seconds = sample->seconds;
}

// Apart from the baseline and hbgen's default output, a column gets the calls that fit in a second.
static int rounds_for(const Options *options, const Cell *cell, const Cell *baseline) {
    if (options->rounds != 0) return options->rounds;
    const double rounds = fmax(3, fmin(9, 0.5 / baseline->first_seconds));
    if (cell == baseline || cell->column.run == run_heartbeat) return (int)rounds;
    return (int)fmax(1, fmin(rounds, 1 / cell->first_seconds));
}

static void make_warm_call(Cell *cell, Contender *contender, const Sample *reference) {
    Sample *sample = &contender->samples[cell->rounds];
    cell->outcome = take_checked_sample(&contender->runner, sample, reference);
    if (cell->outcome == OUTCOME_OK) cell->samples[cell->rounds++] = sample->seconds;
}

static void summarise(Cell *cell, const Contender *contender) {
    if (cell->outcome != OUTCOME_OK) return;
    cell->warm_seconds = median(cell->samples, (size_t)cell->rounds);
    for (int i = 0; i < cell->rounds; i++) {
        const Sample *sample = &contender->samples[i];
        if (sample->seconds == cell->samples[cell->rounds / 2]) cell->stats = sample->stats;
    }
}

static bool has_failed(const Cell *cell) {
    if (cell->outcome == OUTCOME_TOO_SLOW) return !cell->column.may_be_slow;
    return cell->outcome == OUTCOME_WRONG ||
           (cell->outcome == OUTCOME_CRASH && cell->column.is_hbgen);
}

void write_csv_header(FILE *csv) {
    fputs("study,kernel,input,size,column,workers,cutoff,outcome,rounds,first_seconds,"
          "median_seconds,min_seconds,max_seconds,speedup,first_speedup\n",
          csv);
}

static void write_csv_line(const Session *session, const Instance *instance, const Cell *cell,
                           const Cell *baseline) {
    FILE *csv = session->csv;
    fprintf(csv, "%s,%s,%s,%d,%s,%d,", study_names[session->study],
            kernel_names[instance->input.kernel], shape_names[instance->workload->shape],
            instance->input.size, cell->column.name, cell->settings.workers);
    if (cell->settings.cutoff != NO_CUTOFF) fprintf(csv, "%d", cell->settings.cutoff);
    fprintf(csv, ",%s,%d,", outcome_names[cell->outcome], cell->rounds);
    if (cell->outcome != OUTCOME_OK) {
        fputs(",,,,,\n", csv);
        return;
    }
    fprintf(csv, "%.6g,%.6g,%.6g,%.6g,%.4g,%.4g\n", cell->first_seconds, cell->warm_seconds,
            cell->samples[0], cell->samples[cell->rounds - 1], warm_speedup(cell, baseline),
            first_speedup(cell, baseline));
}

static void run_rounds(const Options *options, const Input *input, Cell *cells,
                       Contender *contenders, size_t count, size_t baseline) {
    Sample reference = {0};
    make_first_call(options, input, &cells[baseline], &contenders[baseline].runner, &reference,
                    true);
    if (cells[baseline].outcome != OUTCOME_OK) return;
    for (size_t i = 0; i < count; i++) {
        if (i == baseline || cells[i].column.run == NULL) continue;
        make_first_call(options, input, &cells[i], &contenders[i].runner, &reference, false);
    }
    // Interleaved, so that a slow spell of the machine falls on every column alike.
    for (int round = 0; round < MAX_ROUNDS; round++) {
        for (size_t i = 0; i < count; i++) {
            if (cells[i].outcome == OUTCOME_OK &&
                round < rounds_for(options, &cells[i], &cells[baseline])) {
                make_warm_call(&cells[i], &contenders[i], &reference);
            }
        }
    }
}

void compare(Session *session, const Workload *workload, int size, Cell *cells, size_t count,
             const Cell *baseline) {
    progress("%s: %s (size %d)", study_names[session->study], workload_name(workload).text, size);
    Instance instance = build_instance(workload, size);
    Contender *contenders = allocate(count, sizeof *contenders);
    run_rounds(session->options, &instance.input, cells, contenders, count,
               (size_t)(baseline - cells));
    for (size_t i = 0; i < count; i++) {
        end_runner(&contenders[i].runner);
        summarise(&cells[i], &contenders[i]);
    }
    clear_progress();
    for (const Cell *cell = cells; cell < cells + count; cell++) {
        if (cell->outcome != OUTCOME_NOT_RUN) write_csv_line(session, &instance, cell, baseline);
        if (has_failed(cell) || (cell == baseline && cell->outcome != OUTCOME_OK)) {
            session->failures++;
            fprintf(stderr, "bench: %s: %s: %s\n", workload_name(workload).text, cell->column.name,
                    outcome_names[cell->outcome]);
        }
    }
    free(contenders);
    free_instance(&instance);
}

static bool both_timed(const Cell *cell, const Cell *baseline) {
    return cell->outcome == OUTCOME_OK && baseline->outcome == OUTCOME_OK;
}

double warm_speedup(const Cell *cell, const Cell *baseline) {
    return both_timed(cell, baseline) ? baseline->warm_seconds / cell->warm_seconds : 0;
}

double first_speedup(const Cell *cell, const Cell *baseline) {
    return both_timed(cell, baseline) ? baseline->first_seconds / cell->first_seconds : 0;
}

Label describe_speedup(const Cell *cell, const Cell *baseline, double speedup) {
    if (cell->outcome == OUTCOME_TOO_SLOW) {
        const double bound = ceil(100 * baseline->warm_seconds / cell->time_limit) / 100;
        return label("<%.2f", bound);
    }
    if (cell->outcome != OUTCOME_OK) return label("%s", outcome_names[cell->outcome]);
    return speedup < 0.005 ? label("<0.01") : label("%.2f", speedup);
}
