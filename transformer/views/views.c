// Parsing the file for every build would take minutes. Only the slice's directives are run through
// the preprocessor for each, and the builds are grouped by the branches that they take.
#include "views/views.h"

#include "support/arena.h"
#include "syntax/macros.h"
#include "views/probe.h"

#include <stdlib.h>
#include <string.h>

enum { NEXT_BUILD_MARK };

// Only the essential builds are served beyond these: the bytes of directives that are run for all
// builds together, and the tokens that are read for all views.
enum { MAX_PROBED_BYTES = 16 << 20, MAX_VIEWED_TOKENS = 1 << 20 };

#define NO_VIEW SIZE_MAX

typedef struct {
    size_t build;
    unsigned distance;
    bool is_essential;
    const char *route; // the branches that it takes; null if it was not tried
} Attempt;
typedef LIST(Attempt) Attempts;

static const char setup_path[] = "/hbgen-view.h";

// Outside a directive, these macros may choose between types or operands, as `assert` does.
static const char *tests_in_code(const Views *views, Strings functions, size_t *next_mark) {
    const Slice code = slice_of(views->program, functions, AS_READ);
    Text text = {0};
    if (map_get(&views->slice.has_word, "assert") ||
        map_get(&views->slice.has_word, "assert_perror"))
        text_format(&text, "#ifdef NDEBUG\n%s#endif\n", probe_mark(++*next_mark));
    EACH (name, views->builds.disguised) {
        if (!map_get(&code.has_word, name)) continue;
        text_format(&text, "#ifdef %s\n%s#endif\n", name, probe_mark(++*next_mark));
        if (contains_string(views->builds.disguised, "__clang__"))
            text_format(&text, "#ifdef __clang__\n%s#endif\n", probe_mark(++*next_mark));
    }
    return text_string(&text);
}

// Adds the words, and all that their definitions lead to.
static void add_reached(const Program *program, Tokens tokens, Map *words) {
    EACH (token, tokens) {
        if (token.kind != TOKEN_WORD || map_get(words, token.text)) continue;
        set_add(words, token.text);
        const Lines definitions = definitions_of(program, token.text);
        EACH (line, definitions) add_reached(program, line->words, words);
        const Macro *macro = macro_at(program->unit, token.text, program->unit->source->length);
        if (macro) add_reached(program, macro->body, words);
    }
}

// A branch that only defines macros for other conditions shows in those, if anywhere.
static bool shows_in_code(const Line *branch, const Map *in_code) {
    const File *file = branch->file;
    const Lines later = lines_in(file, (Range){branch->range.end, branch->own->range.end});
    EACH (line, later) {
        if (line->own == branch->own)
            return tokens_in(file->code, (Range){branch->range.end, line->range.start}).count > 0;
        if (!line->own && !(is_one_of(line->name, "define undef") && line->words.count &&
                            !map_get(in_code, line->words.items[0].text)))
            break;
    }
    return true;
}

// The slice's conditionals and the macros that they test, with a mark in each branch that matters.
// It leaves every macro as it found it.
static const char *skeleton_of(const Views *views, Strings functions) {
    const Program *program = views->program;
    Map in_code = {0};
    Map tested = {0};
    set_add(&tested, "NDEBUG");
    add_reached(program, views->slice.pasted, &in_code);
    add_reached(program, views->slice.pasted, &tested);
    EACH (file, program->files) add_reached(program, file->code, &in_code);
    EACH (line, program->lines) {
        if (line->own && slice_has_line(&views->slice, line))
            add_reached(program, line->words, &tested);
    }
    EACH (name, views->builds.disguised) set_add(&tested, name);

    Text text = {0};
    Text restoring = {0};
    text_add(&text, probe_mark(NEXT_BUILD_MARK));
    EACH (word, views->slice.words) {
        if (!definitions_of(program, word).count || !map_get(&tested, word)) continue;
        text_format(&text, "#pragma push_macro(\"%s\")\n", word);
        text_format(&restoring, "#pragma pop_macro(\"%s\")\n", word);
    }
    size_t next_mark = NEXT_BUILD_MARK;
    EACH (line, program->lines) {
        if (!slice_has_line(&views->slice, line) ||
            (!line->own && !map_get(&tested, line->words.items[0].text)))
            continue;
        text_add(&text, line_text(line));
        if (line->own && !same(line->name, "endif") && shows_in_code(line, &in_code))
            text_add(&text, probe_mark(++next_mark));
    }
    text_add(&text, tests_in_code(views, functions, &next_mark));
    text_add(&text, text_string(&restoring));
    return text_string(&text);
}

static const char *system_macros(const Views *views) {
    const Unit *unit = views->program->unit;
    Text text = {0};
    EACH (word, views->slice.words) {
        const Macro *macro = macro_at(unit, word, unit->source->length);
        if (macro && !has_active_definition(views->program, word))
            text_format(&text, "#ifndef %s\n%s#endif\n", word, definition_line(macro, word));
    }
    return text_string(&text);
}

static int compare_attempts(const void *a, const void *b) {
    const Attempt *left = a;
    const Attempt *right = b;
    if (left->distance != right->distance) return left->distance < right->distance ? -1 : 1;
    return left->build < right->build ? -1 : 1;
}

// The nearest first.
static Attempts all_attempts(const Builds *builds) {
    Attempts attempts = {0};
    for (size_t build = 0; build < builds->count; build++) {
        PUSH(attempts, (Attempt){build, build_distance(builds, build),
                                 essential_build_near(builds, build) == build, NULL});
    }
    if (attempts.count) qsort(attempts.items, attempts.count, sizeof(Attempt), compare_attempts);
    return attempts;
}

static size_t affordable_views(const Program *program) {
    size_t tokens = 1;
    EACH (file, program->files) tokens += file->active_code.count;
    return MAX_VIEWED_TOKENS / tokens;
}

// Fills in the routes, and returns that of the unit's own parse; or null if the probe fails.
static const char *find_routes(const Views *views, Strings functions, Attempts attempts) {
    const char *skeleton = skeleton_of(views, functions);
    const char *disguised = disguise(&views->builds, skeleton);
    const size_t max_bytes = affordable_views(views->program) > 2 ? MAX_PROBED_BYTES : 0;
    LIST(Attempt *) probed = {0};
    Text text = {0};
    text_add(&text, system_macros(views));
    text_add(&text, skeleton);
    EACH (attempt, attempts) {
        if (!attempt.is_essential && text.length > max_bytes) continue;
        text_add(&text, build_setup(&views->builds, attempt.build));
        text_add(&text, disguised);
        PUSH(probed, &attempts.items[attempt_index]);
    }
    const Marks marks = marks_reached(views->program->unit, text_string(&text));
    Strings routes = {0};
    Text route = {0};
    EACH (mark, marks) {
        text_format(&route, "%zu ", mark);
        if (mark_index + 1 < marks.count && marks.items[mark_index + 1] != NEXT_BUILD_MARK)
            continue;
        PUSH(routes, text_string(&route));
        route = (Text){0};
    }
    if (!routes.items || routes.count != probed.count + 1) return NULL;
    EACH (attempt, probed) attempt->route = routes.items[attempt_index + 1];
    return routes.items[0];
}

static void group_builds(Views *views, Attempts attempts, const char *own_route) {
    const size_t affordable = affordable_views(views->program);
    Strings routes = {0}; // by view
    PUSH(routes, own_route);
    EACH (attempt, attempts) {
        size_t view = 0;
        while (view < routes.count && !same(routes.items[view], attempt.route)) view++;
        if (view == routes.count && attempt.route && view < MAX_VIEWS &&
            (attempt.is_essential || view < affordable)) {
            PUSH(routes, attempt.route);
            PUSH(views->nearest_builds, attempt.build);
        }
        views->view_of_build[attempt.build] = view < routes.count ? view : NO_VIEW;
    }
    EACH (attempt, attempts) {
        size_t *view = &views->view_of_build[attempt.build];
        if (*view == NO_VIEW)
            *view = views->view_of_build[essential_build_near(&views->builds, attempt.build)];
        if (*view == NO_VIEW) *view = 0;
    }
}

Views find_views(const Program *program, Strings functions) {
    Views views = {.program = program, .slice = slice_of(program, functions, EVERY_BRANCH)};
    views.builds = builds_for(program, &views.slice);
    views.view_of_build = NEW_ARRAY(size_t, views.builds.count);
    if (views.builds.count == 1) return views;
    const Attempts attempts = all_attempts(&views.builds);
    const char *own_route = find_routes(&views, functions, attempts);
    if (own_route) group_builds(&views, attempts, own_route);
    return views;
}

size_t view_count(const Views *views) { return views->nearest_builds.count + 1; }

bool is_expected_view(const Views *views, size_t view) {
    return !view || !build_distance(&views->builds, views->nearest_builds.items[view - 1]);
}

static Source disguised_file(const Views *views, const File *file, Extent extent) {
    Source source = *file->source;
    const char *disguised = disguise(&views->builds, source.bytes);
    if (strlen(disguised) != source.length) return source;
    Ranges ranges = {0};
    if (extent == WHOLE_FILE) PUSH(ranges, (Range){0, source.length});
    EACH (line, file->lines) {
        if (slice_has_line(&views->slice, line)) PUSH(ranges, line->range);
    }
    EACH (entity, views->slice.entities) {
        if (entity->file == file) PUSH(ranges, entity->range);
    }
    char *bytes = memcpy(arena_allocate(source.length + 1), source.bytes, source.length);
    EACH (range, ranges)
        memcpy(bytes + range.start, disguised + range.start, range.end - range.start);
    source.bytes = bytes;
    return source;
}

Input view_input(const Views *views, size_t view, Extent extent) {
    const size_t build = views->nearest_builds.items[view - 1];
    Source *source = NEW(Source);
    *source = disguised_file(views, views->program->files.items[0], extent);
    Input input = {.source = source};
    EACH (file, views->program->files) {
        if (file_index) PUSH(input.headers, disguised_file(views, file, extent));
    }
    // Under a name in angle brackets, its numbers count as the compiler's own.
    const char *setup = format("#line 1 \"<view>\"\n%s", build_setup(&views->builds, build));
    PUSH(input.headers, (Source){setup_path, setup, strlen(setup)});
    PUSH(input.flags, format("-include%s", setup_path));
    const Strings flags[] = {input_of(views->program->unit).flags,
                             build_flags(&views->builds, build)};
    for (size_t i = 0; i < COUNT_OF(flags); i++) {
        EACH (flag, flags[i]) PUSH(input.flags, flag);
    }
    return input;
}

// For the `count` builds from `first` on, which differ only from choice `level` on.
static const char *selector(const Views *views, Strings texts, size_t level, size_t first,
                            size_t count) {
    if (level == views->builds.choices.count) return texts.items[views->view_of_build[first]];
    const Choice choice = views->builds.choices.items[level];
    const size_t stride = count / choice.count;
    Strings branches = {0};
    EACH (option, choice) {
        (void)option;
        PUSH(branches, selector(views, texts, level + 1, first + (option_index * stride), stride));
    }
    Text text = {0};
    for (size_t i = choice.count - 1; i; i--) {
        if (same(branches.items[i], branches.items[i - 1])) continue;
        text_format(&text, "#%s %s\n%s", text.length ? "elif" : "if", choice.items[i].test,
                    branches.items[i]);
    }
    return text.length ? format("%s#else\n%s#endif\n", text_string(&text), branches.items[0])
                       : branches.items[0];
}

const char *view_selector(const Views *views, Strings texts) {
    return selector(views, texts, 0, 0, views->builds.count);
}
