// The benchmark. docs/benchmarks.md describes its method.
#include "studies/studies.h"

#include <stdlib.h>

static Label processor_name(void) {
    Label name = label("unknown processor");
    FILE *file = fopen("/proc/cpuinfo", "r");
    if (file == NULL) return name;
    for (char line[256]; fgets(line, sizeof line, file) != NULL;) {
        if (sscanf(line, "model name : %100[^\n]", name.text) == 1) break;
    }
    if (fclose(file) != 0) fail("/proc/cpuinfo");
    return name;
}

static void print_conditions(const Options *options) {
    static const char *const sizes[] = {
        [SCALE_QUICK] = "quick", [SCALE_DEFAULT] = "default", [SCALE_PAPER] = "the paper's"};
    printf("%s, %d workers, %s sizes. Kernels: " COMPILER " -O2. Runtime: " BUILD_TYPE
           " build.\n\n",
           processor_name().text, options->workers, sizes[options->scale]);
}

int main(int argc, char **argv) {
    static void (*const studies[STUDY_COUNT])(Session *) = {
        [STUDY_SPEEDUPS] = study_speedups, [STUDY_BEATS] = study_beats,
        [STUDY_SPAN] = study_span,         [STUDY_CORES] = study_cores,
        [STUDY_DEPTH] = study_depth,       [STUDY_TRANSLATION] = study_translation};
    const double start = now();
    const Options options = parse_options(argc, argv);
    Session session = {.options = &options, .csv = create_file(options.csv_path)};
    write_csv_header(session.csv);
    print_conditions(&options);
    for (Study study = 0; study < STUDY_COUNT; study++) {
        session.study = study;
        if (selects(options.studies, study)) studies[study](&session);
    }
    close_file(session.csv);
    fflush(stdout);
    fprintf(stderr, "Wrote %s\nTook %.0f s; %d failures.\n", options.csv_path, now() - start,
            session.failures);
    return session.failures == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
