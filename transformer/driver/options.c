#include "driver/options.h"

#include "support/files.h"

#include <string.h>

const char options_help[] =
    "Usage: hbgen [options] FILE [-o OUT] [-- compiler flags]\n"
    "       hbgen [options] --cc COMPILER ARG...      transform, compile and link\n"
    "Turns the annotated recursive functions of a C file into parallel loops.\n"
    "\n"
    "  -o OUT                 write to OUT, not to standard output\n"
    "  -I, -D, -U, -isystem, -iquote, -include, -std=    as in a compiler\n"
    "  -p DIR                 take the flags from DIR/compile_commands.json\n"
    "  --flags-file FILE      take the flags from FILE, one on each line\n"
    "  -MD, -MF FILE, -MT TARGET, -MQ TARGET, -MP        write a depfile\n"
    "  --parallel NAME, --search NAME, --iterative NAME  annotate function NAME\n"
    "  --iterative-all        remove all the recursion that can be removed\n"
    "  --check                with --cc: test the promises as the program runs\n"
    "  --explain              say what overlaps; with -p and no FILE, list all cycles\n"
    "  --dump=cps|frames      print an intermediate form\n"
    "  --stage=tasks|iterative|heartbeat    stop at a step of the method\n"
    "  -fno-peel, -fno-tail-calls, -fno-accumulate, -fno-unroll, -fno-prefetch,\n"
    "  -fno-native, -fno-walk    switch an optimisation off\n"
    "  --no-line              write no #line directives\n"
    "  -Werror=all, -w        make warnings errors, or hide them\n"
    "  -Werror                the same, for the kinds that release 1.0.0 had\n"
    "  --help, --version\n"
    "Example: hbgen sum.c -o sum_hb.c && cc -O2 sum_hb.c -lhbrt -pthread\n"
    "Exit status: 0 done, 1 bad input, 2 bad usage. See also 'man hbgen'.\n";

typedef struct {
    Strings arguments;
    size_t next;
    const char *current;
    Options *options;
    bool wants_depfile;
    bool failed;
} Parser;

static void complain(Parser *parser, const char *message) {
    if (!parser->failed) report_error((Location){0}, "%s", message);
    parser->failed = true;
}

// Matches `-oVALUE`, `--name=VALUE`, and either name with the value as the next argument.
static bool takes_value(Parser *parser, const char *name, const char **value) {
    if (!starts_with(parser->current, name)) return false;
    const char *rest = parser->current + strlen(name);
    const bool is_long = starts_with(name, "--");
    if (is_long && *rest && *rest != '=') return false;
    if (*rest) {
        *value = is_long ? rest + 1 : rest;
    } else {
        const bool has_next = parser->next < parser->arguments.count &&
                              !same(parser->arguments.items[parser->next], "--");
        *value = has_next ? parser->arguments.items[parser->next++] : "";
    }
    if (!**value) complain(parser, format("'%s' needs a value", name));
    return true;
}

static bool takes_one_value(Parser *parser, const char *name, const char **value) {
    const bool was_given = *value != NULL;
    if (!takes_value(parser, name, value)) return false;
    if (was_given) complain(parser, format("'%s' is given twice", name));
    return true;
}

static bool takes_values(Parser *parser, const char *name, Strings *values) {
    const char *value = NULL;
    if (!takes_value(parser, name, &value)) return false;
    PUSH(*values, value);
    return true;
}

static bool takes_switch(const Parser *parser, const char *name, bool *value) {
    if (!same(parser->current, name)) return false;
    *value = true;
    return true;
}

// The index of `value` in `names`, where a null name cannot be chosen.
static size_t choose(Parser *parser, const char *value, const char *const *names, size_t count) {
    Strings choices = {0};
    for (size_t i = 0; i < count; i++) {
        if (same(value, names[i])) return i;
        if (names[i]) PUSH(choices, names[i]);
    }
    complain(parser, format("'%s' is not one of: %s", value, join(choices, ", ")));
    return 0;
}

static bool takes_pass_option(Parser *parser) {
    static const char *const stages[] = {
        [STAGE_HEARTBEAT] = "heartbeat", [STAGE_TASKS] = "tasks", [STAGE_ITERATIVE] = "iterative"};
    static const char *const dumps[] = {[DUMP_CPS] = "cps", [DUMP_FRAMES] = "frames"};
    static const char *const switches[OPTIMISATION_COUNT] = {
        [OPTIMISE_NATIVE] = "-fno-native",
        [OPTIMISE_PEEL] = "-fno-peel",
        [OPTIMISE_TAIL_CALLS] = "-fno-tail-calls",
        [OPTIMISE_ACCUMULATE] = "-fno-accumulate",
        [OPTIMISE_UNROLL] = "-fno-unroll",
        [OPTIMISE_PREFETCH] = "-fno-prefetch",
        [OPTIMISE_WALK] = "-fno-walk",
    };
    Options *options = parser->options;
    const char *value = NULL;
    if (takes_value(parser, "--stage", &value)) {
        options->switches.stage = (Stage)choose(parser, value, stages, COUNT_OF(stages));
        return true;
    }
    if (takes_value(parser, "--dump", &value)) {
        options->dump = (Dump)choose(parser, value, dumps, COUNT_OF(dumps));
        return true;
    }
    for (size_t i = 0; i < COUNT_OF(switches); i++) {
        if (takes_switch(parser, switches[i], &options->switches.disabled[i])) return true;
    }
    if (takes_values(parser, "--parallel", &options->selection.parallel_names) ||
        takes_values(parser, "--search", &options->selection.search_names) ||
        takes_values(parser, "--iterative", &options->selection.iterative_names) ||
        takes_switch(parser, "--iterative-all", &options->selection.iterative_all)) {
        options->selects_functions = true;
        return true;
    }
    return takes_switch(parser, "--check", &options->switches.checks) ||
           takes_switch(parser, "--explain", &options->explain) ||
           takes_switch(parser, "--no-line", &options->no_line);
}

static bool takes_compiler_option(Parser *parser) {
    static const char *const names[] = {"-I",      "-D",       "-U",   "-isystem",
                                        "-iquote", "-include", "-std="};
    Options *options = parser->options;
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const char *value = NULL;
        if (!takes_value(parser, names[i], &value)) continue;
        PUSH(options->compiler_flags, format("%s%s", names[i], value));
        return true;
    }
    // Never joined to its value, or -pthread and -pedantic would name folders.
    if (same(parser->current, "-p"))
        return takes_one_value(parser, "-p", &options->database_directory);
    return takes_values(parser, "--flags-file", &options->flags_files);
}

static bool takes_depfile_option(Parser *parser) {
    DepfileOptions *depfile = &parser->options->depfile;
    const char *target = NULL;
    if (takes_value(parser, "-MQ", &target)) {
        PUSH(depfile->targets, escaped_for_make(target));
        return true;
    }
    return takes_switch(parser, "-MD", &parser->wants_depfile) ||
           takes_switch(parser, "-MP", &depfile->phony_headers) ||
           takes_one_value(parser, "-MF", &depfile->path) ||
           takes_values(parser, "-MT", &depfile->targets);
}

static void take_argument(Parser *parser) {
    Options *options = parser->options;
    const char *argument = parser->current;
    if (takes_pass_option(parser) || takes_compiler_option(parser) ||
        takes_depfile_option(parser) || takes_one_value(parser, "-o", &options->output))
        return;
    if (same(argument, "--")) {
        while (parser->next < parser->arguments.count)
            PUSH(options->compiler_flags, parser->arguments.items[parser->next++]);
    } else if (same(argument, "--cc")) {
        while (parser->next < parser->arguments.count)
            PUSH(options->compiler_command, parser->arguments.items[parser->next++]);
        options->action = ACTION_COMPILE;
    } else if (is_one_of(argument, "--help -h")) {
        options->action = ACTION_HELP;
    } else if (same(argument, "--version")) {
        options->action = ACTION_VERSION;
    } else if (same(argument, "-w")) {
        options->warnings = WARNINGS_HIDDEN;
    } else if (is_one_of(argument, "-Werror -Werror=all")) {
        const WarningPolicy policy =
            same(argument, "-Werror") ? OLD_WARNINGS_ARE_ERRORS : ALL_WARNINGS_ARE_ERRORS;
        if (policy > options->warnings) options->warnings = policy;
    } else if (argument[0] == '-') {
        complain(parser, format("unknown option '%s'; a compiler's flags go after '--'", argument));
    } else if (options->input) {
        complain(parser, format("one input file at a time, not both '%s' and '%s'", options->input,
                                argument));
    } else {
        options->input = argument;
    }
}

static void complete_depfile(Parser *parser) {
    const char *output = parser->options->output;
    DepfileOptions *depfile = &parser->options->depfile;
    if (!parser->wants_depfile && !depfile->path) {
        if (depfile->targets.count || depfile->phony_headers)
            complain(parser, "'-MT', '-MQ' and '-MP' need '-MD' or '-MF'");
    } else if (output) {
        const int stem = (int)(extension_of(output) - output);
        if (!depfile->path) depfile->path = format("%.*s.d", stem, output);
        if (!depfile->targets.count) PUSH(depfile->targets, escaped_for_make(output));
    } else if (!depfile->path || !depfile->targets.count) {
        complain(parser, "a depfile needs '-o', or both '-MF' and '-MT'");
    }
}

static void check_files_differ(Parser *parser) {
    const Options *options = parser->options;
    const char *output = options->output;
    const char *depfile = options->depfile.path;
    if (output && same_file(output, options->input))
        complain(parser, format("the output '%s' would overwrite the input", output));
    if (depfile && same_file(depfile, options->input))
        complain(parser, format("the depfile '%s' would overwrite the input", depfile));
    if (output && depfile && same_file(output, depfile))
        complain(parser, format("'%s' is both the output and the depfile", output));
}

static void check_compiler_command(Parser *parser) {
    const Options *options = parser->options;
    const DepfileOptions *depfile = &options->depfile;
    if (!options->compiler_command.count || options->compiler_command.items[0][0] == '-')
        complain(parser, "'--cc' needs a compiler; hbgen's own options go before it");
    if (options->input || options->output || options->compiler_flags.count ||
        options->database_directory || options->flags_files.count || parser->wants_depfile ||
        depfile->path || depfile->targets.count || depfile->phony_headers)
        complain(parser, "with '--cc', files and the compiler's flags go after the compiler");
}

static void choose_survey(Parser *parser) {
    Options *options = parser->options;
    options->action = ACTION_SURVEY;
    if (options->output || options->dump || parser->wants_depfile || options->depfile.path)
        complain(parser, "'-o', '--dump' and a depfile need an input file");
}

static void complete_checking(Parser *parser) {
    Options *options = parser->options;
    if (options->action != ACTION_COMPILE)
        complain(parser, "'--check' needs '--cc', as in: hbgen --check --cc gcc prog.c -o prog");
    if (options->no_line || options->switches.stage != STAGE_HEARTBEAT)
        complain(parser, "'--check' cannot be used with '--stage' or '--no-line'");
    options->switches.stage = STAGE_ITERATIVE;
}

static void complete_files(Parser *parser) {
    Options *options = parser->options;
    if (!options->input && options->database_directory && options->explain) {
        choose_survey(parser);
        return;
    }
    if (same(options->output, "-")) options->output = NULL;
    if (!options->input) complain(parser, "no input file");
    complete_depfile(parser);
    if (!parser->failed) check_files_differ(parser);
}

bool parse_options(Strings arguments, Options *options) {
    Parser parser = {.arguments = arguments, .options = options};
    while (parser.next < arguments.count && !parser.failed) {
        parser.current = arguments.items[parser.next++];
        take_argument(&parser);
        if (options->action == ACTION_HELP || options->action == ACTION_VERSION) return true;
    }
    if (options->switches.checks) complete_checking(&parser);
    (options->action == ACTION_COMPILE ? check_compiler_command : complete_files)(&parser);
    if (parser.failed) report_note((Location){0}, "'hbgen --help' lists the options");
    return !parser.failed;
}
