// Parsing the file for every build would take minutes. Only the slice's directives are run through
// the preprocessor for each, and the builds are grouped by the branches that they take.
#include "views/views.h"

#include "support/arena.h"
#include "syntax/macros.h"
#include "views/probe.h"

#include <string.h>

enum { NEXT_BUILD_MARK };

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

// The slice's directives, with a mark in each branch. It leaves every macro as it found it.
static const char *skeleton_of(const Views *views, Strings functions) {
    Text text = {0};
    Text restoring = {0};
    text_add(&text, probe_mark(NEXT_BUILD_MARK));
    EACH (word, views->slice.words) {
        if (!definitions_of(views->program, word).count) continue;
        text_format(&text, "#pragma push_macro(\"%s\")\n", word);
        text_format(&restoring, "#pragma pop_macro(\"%s\")\n", word);
    }
    size_t next_mark = NEXT_BUILD_MARK;
    EACH (line, views->program->lines) {
        if (!slice_has_line(&views->slice, line)) continue;
        text_add(&text, line_text(line));
        if (line->own && !same(line->name, "endif")) text_add(&text, probe_mark(++next_mark));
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

// The branches taken by the unit's own parse, and then by each build.
static Strings routes_of(const Views *views, Strings functions) {
    const char *skeleton = skeleton_of(views, functions);
    const char *disguised = disguise(&views->builds, skeleton);
    Text text = {0};
    text_format(&text, "%s%s", system_macros(views), skeleton);
    for (size_t build = 0; build < views->builds.count; build++)
        text_format(&text, "%s%s", build_setup(&views->builds, build), disguised);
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
    return routes;
}

static void group_builds(Views *views, Strings routes) {
    const size_t count = views->builds.count;
    unsigned *distances = NEW_ARRAY(unsigned, count);
    for (size_t build = 0; build < count; build++)
        distances[build] = build_distance(&views->builds, build);
    const char **route_of = routes.items + 1;
    while (view_count(views) < MAX_VIEWS) {
        size_t nearest = count;
        for (size_t build = 0; build < count; build++) {
            if (views->view_of_build[build] || same(route_of[build], routes.items[0])) continue;
            if (nearest == count || distances[build] < distances[nearest]) nearest = build;
        }
        if (nearest == count) return;
        PUSH(views->nearest_builds, nearest);
        for (size_t build = 0; build < count; build++) {
            if (same(route_of[build], route_of[nearest]))
                views->view_of_build[build] = views->nearest_builds.count;
        }
    }
}

Views find_views(const Program *program, Strings functions) {
    Views views = {.program = program, .slice = slice_of(program, functions, EVERY_BRANCH)};
    views.builds = builds_for(program, &views.slice);
    views.view_of_build = NEW_ARRAY(size_t, views.builds.count);
    if (views.builds.count == 1) return views;
    const Strings routes = routes_of(&views, functions);
    if (routes.count == views.builds.count + 1) group_builds(&views, routes);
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
