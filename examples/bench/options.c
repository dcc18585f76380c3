#include "options.h"

#include <getopt.h>
#include <hbgen.h>
#include <stdlib.h>
#include <string.h>

const char *const study_names[] = {
    [STUDY_SPEEDUPS] = "speedups", [STUDY_BEATS] = "beats", [STUDY_SPAN] = "span",
    [STUDY_CORES] = "cores",       [STUDY_DEPTH] = "depth", [STUDY_TRANSLATION] = "translation",
};

typedef struct {
    const char *noun;
    const char *const *names;
    size_t count;
} Vocabulary;

static const char *column_names[COLUMN_COUNT];

static const Vocabulary study_words = {"study", study_names, STUDY_COUNT};
static const Vocabulary kernel_words = {"kernel", kernel_names, LENGTH(kernel_names)};
static const Vocabulary input_words = {"input", shape_names, LENGTH(shape_names)};
static const Vocabulary column_words = {"column", column_names, COLUMN_COUNT};

static void print_names(FILE *file, const Vocabulary *words) {
    fprintf(file, "%7s:", words->noun);
    for (size_t i = 0; i < words->count; i++) fprintf(file, " %s", words->names[i]);
    fputc('\n', file);
}

static _Noreturn void print_help(void) {
    puts("usage: bench [options] [STUDY...]\n"
         "Prints Markdown tables. Runs every study, or only the speed-ups if given a filter.\n\n"
         "  -k, --kernel A,B   only these kernels\n"
         "  -i, --input A,B    only these inputs\n"
         "  -c, --column A,B   only these columns, and the baseline\n"
         "  -r, --rounds N     warm calls of each column (default: up to 9, by the time taken)\n"
         "  -w, --workers N    what \"all workers\" means (default: the runtime's choice)\n"
         "      --limit S      stop a rival's call after S seconds (default: from the baseline)\n"
         "      --details      also print every column, warm and on its first call\n"
         "      --quick        small sizes, to check that everything runs\n"
         "      --paper        the paper's tree sizes; needs about 16 GiB\n"
         "      --csv FILE     where the measurements go (default: beside the program)\n"
         "      --svg FILE     where the chart goes (default: beside the program)\n");
    print_names(stdout, &study_words);
    print_names(stdout, &kernel_words);
    print_names(stdout, &input_words);
    print_names(stdout, &column_words);
    exit(EXIT_SUCCESS);
}

static _Noreturn void reject(Label reason) {
    fprintf(stderr, "bench: %s\n", reason.text);
    exit(2);
}

static Selection parse_name(const char *name, const Vocabulary *words) {
    for (size_t i = 0; i < words->count; i++) {
        if (strcmp(name, words->names[i]) == 0) return 1U << i;
    }
    print_names(stderr, words);
    reject(label("no %s is called '%s'", words->noun, name));
}

static Selection parse_names(char *list, const Vocabulary *words) {
    Selection selection = 0;
    for (const char *name = strtok(list, ","); name != NULL; name = strtok(NULL, ",")) {
        selection |= parse_name(name, words);
    }
    return selection;
}

static int parse_count(const char *text, int most) {
    char *end = NULL;
    const long count = strtol(text, &end, 10);
    if (*end != '\0' || count < 1 || count > most) {
        reject(label("'%s' is not a whole number from 1 to %d", text, most));
    }
    return (int)count;
}

bool selects(Selection selection, unsigned value) {
    return selection == 0 || (selection >> value & 1) != 0;
}

bool selects_workload(const Options *options, const Workload *workload) {
    return selects(options->kernels, workload->kernel) && selects(options->shapes, workload->shape);
}

static void check_filters(const Options *options) {
    for (unsigned id = 0; id < COLUMN_COUNT; id++) {
        if (options->columns != 0 && selects(options->columns, id) && columns[id].run == NULL) {
            reject(label("the library for '%s' was not found by CMake", columns[id].name));
        }
    }
    for (size_t i = 0; i < WORKLOAD_COUNT; i++) {
        if (selects_workload(options, &workloads[i])) return;
    }
    reject(label("no row has that kernel and input"));
}

Options parse_options(int argc, char **argv) {
    static const struct option known[] = {{"kernel", required_argument, NULL, 'k'},
                                          {"input", required_argument, NULL, 'i'},
                                          {"column", required_argument, NULL, 'c'},
                                          {"rounds", required_argument, NULL, 'r'},
                                          {"workers", required_argument, NULL, 'w'},
                                          {"limit", required_argument, NULL, 'L'},
                                          {"quick", no_argument, NULL, 'Q'},
                                          {"paper", no_argument, NULL, 'P'},
                                          {"csv", required_argument, NULL, 'C'},
                                          {"svg", required_argument, NULL, 'S'},
                                          {"details", no_argument, NULL, 'D'},
                                          {"help", no_argument, NULL, 'h'},
                                          {NULL, 0, NULL, 0}};
    for (size_t i = 0; i < COLUMN_COUNT; i++) column_names[i] = columns[i].name;
    hbrt_stats runtime;
    hbrt_get_stats(&runtime);
    Options options = {.scale = SCALE_DEFAULT,
                       .workers = (int)runtime.workers,
                       .csv_path = OUTPUT_DIRECTORY "/bench.csv",
                       .svg_path = OUTPUT_DIRECTORY "/bench.svg"};
    for (int option = 0; (option = getopt_long(argc, argv, "k:i:c:r:w:h", known, NULL)) != -1;) {
        switch (option) {
        case 'k': options.kernels |= parse_names(optarg, &kernel_words); break;
        case 'i': options.shapes |= parse_names(optarg, &input_words); break;
        case 'c': options.columns |= parse_names(optarg, &column_words); break;
        case 'r': options.rounds = parse_count(optarg, MAX_ROUNDS); break;
        case 'w': options.workers = parse_count(optarg, 1024); break;
        case 'L': options.time_limit = parse_count(optarg, 3600); break;
        case 'D': options.prints_details = true; break;
        case 'Q': options.scale = SCALE_QUICK; break;
        case 'P': options.scale = SCALE_PAPER; break;
        case 'C': options.csv_path = optarg; break;
        case 'S': options.svg_path = optarg; break;
        case 'h': print_help();
        default: reject(label("see --help"));
        }
    }
    for (int i = optind; i < argc; i++) options.studies |= parse_names(argv[i], &study_words);
    const bool filtered = (options.kernels | options.shapes | options.columns) != 0;
    if (options.studies == 0 && filtered) options.studies = 1U << STUDY_SPEEDUPS;
    check_filters(&options);
    return options;
}
