// hbgen from start to end: read the command line and the source, transform, write.
#include "configuration.h"
#include "driver/depfile.h"
#include "driver/flag_files.h"
#include "driver/large_stack.h"
#include "driver/launch.h"
#include "driver/options.h"
#include "driver/output.h"
#include "driver/project.h"
#include "driver/transform.h"
#include "front/header_paths.h"
#include "support/arena.h"
#include "support/diagnostics.h"
#include "support/files.h"

#include <stdio.h>
#include <stdlib.h>

typedef enum { STATUS_DONE, STATUS_BAD_INPUT, STATUS_BAD_USAGE } Status;

typedef struct {
    const Options *options;
    const Source *source;
    Transformed result;
} Job;

static void *run_job(void *argument) {
    Job *job = argument;
    job->result = transform(job->options, job->source);
    return NULL;
}

static bool write_results(const Options *options, const Transformed *result) {
    Strings inputs = {0};
    EACH (header, result->included) PUSH(inputs, header);
    EACH (path, options->response_files) PUSH(inputs, path);
    Outputs outputs = {0};
    const bool has_dump = options->dump != DUMP_NOTHING;
    if (has_dump) PUSH(outputs, {NULL, result->dump});
    if (options->explain) PUSH(outputs, {NULL, result->explanation});
    // The code comes last: once it looks up to date, so is its depfile.
    if (options->depfile.path) {
        const Text rule = depfile_text(&options->depfile, options->input, inputs);
        PUSH(outputs, {options->depfile.path, rule});
    }
    if (options->output || !(has_dump || options->explain))
        PUSH(outputs, {options->output, result->code});

    PUSH(inputs, options->input);
    EACH (path, options->flags_files) PUSH(inputs, path);
    return write_outputs(outputs, inputs);
}

static bool transform_file(Options *options) {
    if (is_one_of(extension_of(options->input), ".cc .cpp .cxx .c++ .hpp")) {
        report_error(
            (Location){.path = options->input},
            "hbgen reads C, not C++: move the function to a C file, and call it from here");
        return false;
    }
    Job job = {.options = options, .source = source_read(options->input)};
    if (!job.source || !gather_compiler_flags(options)) return false;
    run_on_large_stack(run_job, &job);
    return !errors_reported() && write_results(options, &job.result);
}

static bool print(const char *message) {
    Outputs outputs = {0};
    PUSH(outputs, {0});
    text_add(&LAST(outputs).contents, message);
    return write_outputs(outputs, (Strings){0});
}

static bool print_survey(const Options *options) {
    const Text listing = explain_project(options);
    return print(text_string(&listing)) && !errors_reported();
}

static int status_of(bool is_done) { return is_done ? STATUS_DONE : STATUS_BAD_INPUT; }

static int act(Options *options) {
    switch (options->action) {
    case ACTION_HELP: return status_of(print(options_help));
    case ACTION_VERSION:
        return status_of(print("hbgen " HBGEN_VERSION " (libclang " LIBCLANG_VERSION ")\n"));
    case ACTION_TRANSFORM: return status_of(transform_file(options));
    case ACTION_SURVEY: return status_of(print_survey(options));
    case ACTION_COMPILE: return launch_compiler(options);
    }
    return STATUS_BAD_USAGE;
}

int main(int argc, char **argv) {
    if (argc > 0) set_program_name(argv[0]);
    Strings arguments = {0};
    for (int i = 1; i < argc; i++) PUSH(arguments, argv[i]);
    Options options = {0};
    if (!parse_options(arguments, &options)) return STATUS_BAD_USAGE;
    set_warning_policy(options.warnings);
    const int status = act(&options);
    if (same(getenv("HBGEN_COUNT_BYTES"), "1"))
        (void)fprintf(stderr, "hbgen: allocated %zu bytes\n", bytes_allocated());
    return status;
}
