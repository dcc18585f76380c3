#include "driver/sources.h"

#include "driver/large_stack.h"
#include "driver/transform.h"
#include "front/annotations.h"
#include "launcher/mentions.h"
#include "launcher/process.h"
#include "launcher/target.h"
#include "support/arena.h"
#include "support/files.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct {
    Options options;
    const Command *command;
    Argument argument;
    const Source *source;
    const char *failure; // why libclang cannot read it
    bool is_annotated;   // known only after a failure
    Transformed result;
} Job;

static bool is_standard_input(Argument argument) { return same(argument.flag.name, "-"); }

// Such as a pipe, which has nothing left for the compiler once hbgen has read it.
static bool is_read_once(Argument argument) {
    struct stat status;
    return !is_standard_input(argument) && stat(argument.flag.name, &status) == 0 &&
           (S_ISFIFO(status.st_mode) || S_ISSOCK(status.st_mode));
}

// Leaves a nameless copy in its place, for the compiler.
static bool read_standard_input(Text *text) {
    char block[BUFSIZ];
    ssize_t length = 0;
    while ((length = read(STDIN_FILENO, block, sizeof block)) > 0)
        text_add_bytes(text, block, (size_t)length);
    FILE *copy = length == 0 ? tmpfile() : NULL;
    const bool is_copied = copy &&
                           fwrite(text_string(text), 1, text->length, copy) == text->length &&
                           fseek(copy, 0, SEEK_SET) == 0 && dup2(fileno(copy), STDIN_FILENO) >= 0;
    if (!is_copied) report_error((Location){0}, "cannot copy standard input: %s", strerror(errno));
    if (copy) (void)fclose(copy);
    return is_copied && lseek(STDIN_FILENO, 0, SEEK_SET) == 0;
}

// Null if it cannot be read. For a plain file, it is then the compiler that says so.
static const Source *read_source(Argument argument) {
    const char *path = argument.flag.name;
    if (is_read_once(argument)) return argument.input == INPUT_C ? source_read(path) : NULL;
    Text text = {0};
    if (is_standard_input(argument) ? !read_standard_input(&text) : !read_file(path, &text))
        return NULL;
    Source *source = NEW(Source);
    *source = (Source){is_standard_input(argument) ? STANDARD_INPUT_NAME : path, text_string(&text),
                       text.length};
    return source;
}

static Input input_for(const Job *job) {
    return (Input){.source = job->source, .flags = job->options.compiler_flags};
}

static Unit *read_whole(const Job *job) {
    if (strlen(job->source->bytes) == job->source->length) return read_unit(input_for(job));
    report_error((Location){.path = job->source->path}, "a NUL byte: remove it");
    return NULL;
}

static void *try_transforming(void *argument) {
    Job *job = argument;
    begin_trial(NULL);
    Unit *unit = read_whole(job);
    job->failure = end_trial();
    if (unit) job->result = transform_unit(&job->options, unit);
    if (!unit) job->is_annotated = seems_annotated(input_for(job));
    return NULL;
}

static void *report_why_unreadable(void *job) {
    (void)read_whole(job);
    return NULL;
}

static bool compiler_accepts(const Command *command, Argument source) {
    if (is_read_once(source)) return true;
    Strings words = {0};
    EACH (word, command->program) PUSH(words, word);
    EACH (argument, command->arguments) {
        const char *name = argument.flag.name;
        const bool is_about_output = is_one_of(name, "-o -c -S -E") || starts_with(name, "-M") ||
                                     starts_with(name, "-Wp,-M") ||
                                     starts_with(name, "-save-temps");
        if (argument.input ? argument.word != source.word : is_about_output) continue;
        for (size_t i = 0; i < argument.flag.length; i++)
            PUSH(words, command->words.items[argument.word + i]);
    }
    const Strings headers = header_flags(command);
    EACH (flag, headers) PUSH(words, flag);
    PUSH(words, "-w");
    PUSH(words, "-fsyntax-only");
    const bool accepts = answer_of(words) != NULL;
    if (is_standard_input(source)) (void)lseek(STDIN_FILENO, 0, SEEK_SET);
    return accepts;
}

// A mistake in the source is for the compiler to report. Otherwise only libclang is at a loss.
static void report_unreadable(Job *job, Preparation *preparation) {
    if (!job->is_annotated && !job->options.selects_functions) return;
    if (!compiler_accepts(job->command, job->argument)) {
        if (job->is_annotated && job->command->goal != GOAL_PREPROCESS)
            preparation->expected_failure = job->failure;
        return;
    }
    const Location file = {.path = job->source->path};
    if (job->is_annotated) {
        run_on_large_stack(report_why_unreadable, job);
    } else {
        report_new_warning(file,
                           "this file is compiled as it is, since libclang cannot read it: %s",
                           job->failure);
    }
    report_note(file, "the compiler accepts it: put what clang lacks under '#ifndef __HBGEN__'");
}

static void report_other_language(const Source *source) {
    if (!spells_annotated_code(source)) return;
    const Location file = {.path = source->path};
    report_new_warning(file,
                       "this file's annotations have no effect, since it is not compiled as C");
    report_note(file, "move the function to a C file, and call it from here");
}

static void report_unchecked(const Source *source) {
    const Location file = {.path = source->path};
    report_new_warning(file, "this file is hbgen's output, so '--check' cannot test its promises");
    report_note(file, "give the compiler the original file");
}

static void prepare_source(Job job, Preparation *preparation) {
    const Command *command = job.command;
    job.source = read_source(job.argument);
    const bool may_use = job.source ? may_use_hbgen(job.source, command->flags) : false;
    if (may_use) preparation->needs_headers = true;
    if (may_use && job.argument.input == INPUT_OTHER_SOURCE && command->goal <= GOAL_OBJECT)
        report_other_language(job.source);
    if (!job.source || job.argument.input != INPUT_C) return;
    if (job.options.switches.checks && is_generated(job.source)) report_unchecked(job.source);
    if ((may_use || job.options.selects_functions) && command->goal != GOAL_DEPENDENCIES &&
        !is_generated(job.source)) {
        job.options.compiler_flags = reading_flags(command);
        run_on_large_stack(try_transforming, &job);
        if (job.failure) report_unreadable(&job, preparation);
    }
    text_add(&preparation->reports, text_string(&job.result.dump));
    text_add(&preparation->reports, text_string(&job.result.explanation));

    StandIn stand_in = {job.argument, text_string(&job.result.code), job.result.included,
                        job.result.pasted, NULL};
    if (job.result.is_changed) {
        preparation->needs_headers = true;
        PUSH(preparation->stand_ins, stand_in);
    } else if (is_read_once(job.argument)) {
        stand_in.code = format("#line 1 %s\n%s", quoted(job.source->path), job.source->bytes);
        PUSH(preparation->stand_ins, stand_in);
    }
}

Preparation prepare_sources(const Options *options, const Command *command) {
    Preparation preparation = {0};
    EACH (argument, command->arguments) {
        if (!argument.input || argument.input == INPUT_OTHER || errors_reported()) continue;
        prepare_source((Job){.options = *options, .command = command, .argument = argument},
                       &preparation);
    }
    return preparation;
}
