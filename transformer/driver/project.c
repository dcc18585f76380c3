#include "driver/project.h"

#include "driver/flag_files.h"
#include "driver/large_stack.h"
#include "driver/remaining.h"
#include "driver/rounds.h"
#include "front/compile_commands.h"
#include "front/read.h"
#include "support/files.h"

typedef struct {
    const Options *options;
    CompileCommands commands;
    CallGraph graph;
    size_t files_read, files_unread;
    Text listing;
} Project;

// As hbgen would leave it. After a refusal that is an error, that is untouched.
static Unit *with_cycles_found(Unit *unit, const Options *options, const char **failure) {
    Strings pasted = {0};
    begin_trial(NULL);
    Unit *whole = with_cycles_in_main_file(unit, &options->selection, current_arena(), &pasted);
    const Lowered lowered = lower_in_rounds(whole, options);
    *failure = end_trial();
    return *failure ? read_again(unit) : lowered.with_pointers;
}

static void add_file(Project *project, CompileCommand command) {
    Options options = *project->options;
    options.input = command.file;
    begin_trial(NULL);
    const Source *source = source_read(command.file);
    const bool is_users = source && !is_generated(source);
    Unit *unit = is_users && gather_flags_of_command(command, &options)
                     ? read_unit((Input){.source = source, .flags = options.compiler_flags})
                     : NULL;
    const char *failure = end_trial();
    const Location file = {.path = command.file};
    if (failure) {
        report_new_warning(file, "this file is left out: %s", failure);
        project->files_unread++;
    } else if (unit) {
        unit = with_cycles_found(unit, &options, &failure);
        if (failure) report_new_warning(file, "this file would be refused: %s", failure);
        add_to_call_graph(&project->graph, unit, unit->functions);
        project->files_read++;
    }
    forget_units();
}

static const char *counted(size_t count, const char *noun) {
    return format("%zu %s%s", count, noun, count == 1 ? "" : "s");
}

// Each file that includes a header has its own copy of the static functions there.
static const char *identity_of(const Recursion *recursion) {
    Text text = {0};
    text_format(&text, "%d", recursion->kind);
    EACH (member, recursion->members) {
        const char *path = real_path(member->location.path);
        text_format(&text, " %s:%u:%s", path ? path : member->location.path, member->location.line,
                    member->name);
    }
    return text_string(&text);
}

static void list_cycles(Project *project) {
    const Recursions all = find_recursion(&project->graph);
    size_t counts[RECURSION_KINDS] = {0};
    Map listed = {0};
    for (RecursionKind kind = 0; kind < RECURSION_KINDS; kind++) {
        EACH (recursion, all) {
            if (recursion.kind != kind || map_get(&listed, identity_of(&recursion))) continue;
            set_add(&listed, identity_of(&recursion));
            text_add(&project->listing, describe_recursion(&recursion));
            counts[kind]++;
        }
    }
    text_format(&project->listing,
                "%s in %s: %zu transformed, %zu remaining within a file, %zu across files, "
                "%zu possible through a pointer%s\n",
                counted(listed.count, "cycle"), counted(project->files_read, "file"),
                counts[RECURSION_TRANSFORMED], counts[RECURSION_REMAINS],
                counts[RECURSION_ACROSS_FILES], counts[RECURSION_POSSIBLE],
                project->files_unread
                    ? format("; %s left out", counted(project->files_unread, "file"))
                    : "");
}

static void *survey(void *argument) {
    Project *project = argument;
    Map seen = {0};
    EACH (command, project->commands) {
        const char *path = real_path(command.file);
        if (!path) path = command.file;
        if (!same(extension_of(command.file), ".c") || map_get(&seen, path)) continue;
        set_add(&seen, path);
        const char *near = relative_path(".", command.file);
        if (!starts_with(near, "../../")) command.file = near;
        add_file(project, command);
    }
    list_cycles(project);
    return NULL;
}

Text explain_project(const Options *options) {
    Project project = {.options = options};
    if (read_compile_commands(options->database_directory, &project.commands))
        run_on_large_stack(survey, &project);
    return project.listing;
}
