#include "front/paste.h"

#include "front/inclusions.h"
#include "front/parse.h"
#include "support/arena.h"
#include "support/diagnostics.h"
#include "support/files.h"

#include <string.h>

typedef struct {
    const Unit *unit;
    Readings all;
    const char *home; // the main file's folder
} Paster;

// Returns whether that is news.
static bool choose(Reading *reading) {
    if (!reading->is_movable || reading->is_pasted) return false;
    reading->is_pasted = true;
    if (reading->includer) choose(reading->includer);
    return true;
}

static bool choose_file(const Paster *paster, CXFile file) {
    bool is_news = false;
    EACH (reading, paster->all) {
        if (clang_File_isEqual(reading->file, file)) is_news = choose(reading) || is_news;
    }
    return is_news;
}

static void choose_for(const Paster *paster, const Function *function) {
    const CXSourceRange extent = clang_getCursorExtent(function->handle->cursor);
    CXFile file = NULL;
    unsigned start = 0;
    unsigned end = 0;
    clang_getExpansionLocation(clang_getRangeStart(extent), &file, NULL, NULL, &start);
    clang_getExpansionLocation(clang_getRangeEnd(extent), NULL, NULL, NULL, &end);
    choose_file(paster, file);
    EACH (reading, paster->all) {
        const Reading *from = reading->includer;
        if (!from || !(from->is_in_body || (clang_File_isEqual(from->file, file) &&
                                            start < reading->offset && reading->offset < end)))
            continue;
        reading->is_in_body = true;
        choose(reading);
    }
}

static const char *folder_of(const Reading *reading) {
    return directory_of(reading->text.source->path);
}

static bool is_from_elsewhere(const Paster *paster, const Reading *reading) {
    return !same_file(folder_of(reading), paster->home);
}

static bool is_pragma_once(const Directive *directive) {
    return same(directive->name, "pragma") && same(directive->subject, "once");
}

static bool is_read_once(const Paster *paster, const Reading *reading) {
    bool has_pragma = false;
    EACH (directive, reading->text.directives)
        has_pragma = has_pragma || is_pragma_once(&directive);
    size_t count = 0;
    EACH (other, paster->all) count += has_pragma && clang_File_isEqual(other->file, reading->file);
    return reading->is_guarded && count == 1;
}

// The compiler would look for a pasted file's neighbours in the wrong folder. And it cannot know
// that a file under #pragma once has been read, so every later #include of that needs a test.
static bool choose_dependents(const Paster *paster, Reading *reading) {
    const bool has_moved = reading->is_pasted && is_from_elsewhere(paster, reading);
    bool is_news = false;
    EACH (include, reading->includes) {
        const bool is_relative = has_moved && *include.directive.subject != '<';
        if (is_relative && include.reading) is_news = choose(include.reading) || is_news;
        if (!include.known) continue;
        if (is_relative) is_news = choose_file(paster, include.known->file) || is_news;
        if (include.known->is_pasted && !reading->is_pasted && is_read_once(paster, include.known))
            is_news = choose(reading) || is_news;
    }
    return is_news;
}

// By its contents, so that two outputs in one unity build agree on it.
static const char *read_macro(const Reading *reading) {
    const Source *source = reading->text.source;
    return format("HBGEN_READ_%08X",
                  (unsigned)hash_of(format("%s %s", base_name(source->path), source->bytes)));
}

// Makes the next line the one that `offset` is on.
static const char *line_of(const Paster *paster, const Reading *reading, size_t offset) {
    Location where = clang_location(clang_getLocationForOffset(paster->unit->handle->clang_unit,
                                                               reading->file, (unsigned)offset));
    const char *path = reading->text.source->path;
    if (reading->includer && same_file(where.path, path)) where.path = path;
    return own_line_directive(where);
}

// Null if the name is not that of a file beside `reading`.
static const char *neighbour(const Reading *reading, const char *name) {
    const char *path = name && *name != '/' ? path_from(folder_of(reading), name) : NULL;
    return path && file_exists(path) ? path : NULL;
}

// Whether the main file would find a file of that name that `reading` does not have beside it.
static bool is_shadowed(const Paster *paster, const Reading *reading, const char *name) {
    return !neighbour(reading, name) && neighbour(paster->all.items[0], name);
}

static const char *unquoted(const char *word) {
    return quoted_operand(&(Directive){.subject = word});
}

// Angle brackets then search as quotes do, apart from the file's own folder.
static bool has_one_search_path(const Paster *paster) {
    const Strings flags = input_of(paster->unit).flags;
    EACH (flag, flags) {
        if (starts_with(flag, "-iquote")) return false;
    }
    return true;
}

// Whether a macro gives the directive a name to look up, for which the folder matters.
static bool computes_lookup(const Paster *paster, const Reading *reading,
                            const Directive *directive) {
    const bool is_test = is_one_of(directive->name, "if elif");
    if (!is_test && !is_one_of(directive->name, "include import embed")) return false;
    const Tokens tokens = operand_tokens(reading, directive);
    if (!is_test && strchr("\"<", *directive->subject)) return false;
    Tokens computed = {0};
    EACH (token, tokens) {
        const bool is_written_out = is_one_of(token.text, "__has_include __has_embed") &&
                                    token_index + 2 < tokens.count &&
                                    strchr("\"<", *tokens.items[token_index + 2].text);
        if (!is_written_out &&
            !(token.kind == TOKEN_QUOTED && is_header_operand(tokens, token_index)))
            PUSH(computed, token);
    }
    const Strings words = words_behind(paster->unit, paster->all, computed);
    if (is_test && !contains_string(words, "__has_include") &&
        !contains_string(words, "__has_embed"))
        return false;
    EACH (word, words) {
        if ((is_test && same(word, "#")) || neighbour(reading, unquoted(word)) ||
            neighbour(paster->all.items[0], unquoted(word)))
            return true;
    }
    return false;
}

static bool names_shadowed_file(const Paster *paster, const Reading *reading,
                                const Directive *directive) {
    const Tokens tokens =
        same(directive->name, "define") ? (Tokens){0} : operand_tokens(reading, directive);
    EACH (token, tokens) {
        if (is_shadowed(paster, reading, unquoted(token.text))) return true;
    }
    return false;
}

// Whether it looks for a file in a way that the main file cannot be made to repeat.
static bool needs_own_folder(const Paster *paster, const Reading *reading) {
    const bool has_angles = has_one_search_path(paster);
    size_t next_include = 0;
    EACH (directive, reading->text.directives) {
        const Include include = same(directive.name, "include")
                                    ? reading->includes.items[next_include++]
                                    : (Include){0};
        const Reading *read = include.reading ? include.reading : include.known;
        // That one will be pasted too.
        if (read && read->is_movable) continue;
        if (computes_lookup(paster, reading, &directive) ||
            (!has_angles && names_shadowed_file(paster, reading, &directive)))
            return true;
    }
    return false;
}

// As the main file must write it.
static const char *directive_text(const Paster *paster, const Reading *reading,
                                  const Directive *directive) {
    const Range range = directive->range;
    const char *text =
        copy_bytes(reading->text.source->bytes + range.start, range.end - range.start);
    if (is_pragma_once(directive)) return "";
    if (!strchr(text, '"') || same(directive->name, "define") ||
        !is_from_elsewhere(paster, reading))
        return text;
    const Tokens tokens = tokenize(text, strlen(text));
    Edits edits = {0};
    EACH (token, tokens) {
        const char *name = is_header_operand(tokens, token_index) ? unquoted(token.text) : NULL;
        const char *path = neighbour(reading, name);
        if (is_shadowed(paster, reading, name) && has_one_search_path(paster))
            PUSH(edits, {token.range, format("<%s>", name)});
        if (!path) continue;
        const Token opener = tokens.items[token_index - 2];
        if (same(opener.text, "__has_include")) {
            PUSH(edits, {{opener.range.start, token.range.end}, "(1"});
        } else {
            PUSH(edits, {token.range, format("\"%s\"", relative_path(paster->home, path))});
        }
    }
    return apply_edits(text, (Range){0, strlen(text)}, edits);
}

// Whether it sets a warning for the code after it, too.
static bool leaves_warnings_changed(const char *text) {
    const Tokens tokens = tokenize(text, strlen(text));
    int depth = 0;
    for (size_t i = 2; i + 1 < tokens.count; i++) {
        if (!same(tokens.items[i].text, "diagnostic") || !same(tokens.items[i - 2].text, "pragma"))
            continue;
        const char *verb = tokens.items[i + 1].text;
        depth += same(verb, "push") - same(verb, "pop");
        if (depth <= 0 && !same(verb, "pop")) return true;
    }
    return depth != 0;
}

// clang wants the main file to use all that it defines, and asks less of a header.
static const char *with_unused_allowed(const char *text) {
    const bool restores = !leaves_warnings_changed(text);
    return format("#ifdef __clang__\n%s"
                  "#pragma clang diagnostic ignored \"-Wunused-function\"\n"
                  "#pragma clang diagnostic ignored \"-Wunused-variable\"\n"
                  "#pragma clang diagnostic ignored \"-Wunused-macros\"\n"
                  "#endif\n%s%s",
                  restores ? "#pragma clang diagnostic push\n" : "", text,
                  restores ? "#ifdef __clang__\n#pragma clang diagnostic pop\n#endif\n" : "");
}

static const char *text_of(const Paster *paster, const Reading *reading);

static const char *header_text(const Paster *paster, const Reading *header) {
    const Source *source = header->text.source;
    // The second line end is for a backslash at the end of the file.
    const char *text = format("%s%s\n\n", own_line_directive((Location){source->path, 1, 1}),
                              text_of(paster, header) + byte_order_mark(source->bytes));
    if (header->is_guarded) text = format("#define %s\n%s", read_macro(header), text);
    if (is_read_once(paster, header))
        text = format("#ifndef %s\n%s#endif\n", read_macro(header), text);
    return header->includer->includer || header->is_in_body ? text : with_unused_allowed(text);
}

// The whole lines that take an #include's place, or null if it stays.
static const char *in_place_of(const Paster *paster, const Reading *reading, Include include) {
    if (include.reading && include.reading->is_pasted) return header_text(paster, include.reading);
    if (!include.known || !include.known->is_pasted) return NULL;
    return format("#ifndef %s\n%s\n#endif\n", read_macro(include.known),
                  directive_text(paster, reading, &include.directive));
}

static const char *text_of(const Paster *paster, const Reading *reading) {
    const Source *source = reading->text.source;
    Edits edits = {0};
    size_t next_include = 0;
    // Of the open conditionals, the outer ones may hold a #line that the compiler will skip.
    size_t open = 0;
    size_t renumbered = 0;
    EACH (directive, reading->text.directives) {
        const Range range = directive.range;
        const char *lines =
            same(directive.name, "include")
                ? in_place_of(paster, reading, reading->includes.items[next_include++])
                : NULL;
        const char *text = reading->includer
                               ? directive_text(paster, reading, &directive)
                               : copy_bytes(source->bytes + range.start, range.end - range.start);
        const bool closes = same(directive.name, "endif");
        if (lines) {
            text = format("\n%s%s", lines, line_of(paster, reading, range.end));
            renumbered = open;
        } else if ((closes || starts_with(directive.name, "el")) && open <= renumbered) {
            text = format("%s\n%s", text, line_of(paster, reading, range.end));
        }
        PUSH(edits, {range, text});
        open += starts_with(directive.name, "if");
        open -= closes && open;
        if (renumbered > open) renumbered = open;
    }
    return apply_edits(source->bytes, (Range){0, source->length}, edits);
}

static bool defines_the_same(const Unit *a, const Unit *b) {
    if (a->functions.count != b->functions.count) return false;
    EACH (function, a->functions) {
        if (!same(function->name, b->functions.items[function_index]->name)) return false;
    }
    return true;
}

static bool involves_other_file(const Unit *unit, Functions functions) {
    EACH (function, functions) {
        if (!function->is_in_main_file) return true;
    }
    EACH (directive, unit->directives) {
        if (directive.is_skipped || !same(directive.name, "include")) continue;
        EACH (function, functions) {
            if (range_contains(function->range, directive.range)) return true;
        }
    }
    return false;
}

Unit *read_with_files_pasted(const Unit *unit, Functions functions, Strings *pasted) {
    if (!involves_other_file(unit, functions)) return NULL;
    const Paster paster = {unit, readings_of(unit), directory_of(unit->source->path)};
    // A file comes after its includer, which must know whether it can move.
    for (size_t i = paster.all.count; i--;) {
        Reading *reading = paster.all.items[i];
        if (reading->is_movable && is_from_elsewhere(&paster, reading))
            reading->is_movable = !needs_own_folder(&paster, reading);
    }
    EACH (function, functions) choose_for(&paster, function);
    for (bool is_news = true; is_news;) {
        is_news = false;
        EACH (reading, paster.all) is_news = choose_dependents(&paster, reading) || is_news;
    }
    Strings paths = {0};
    EACH (reading, paster.all) {
        if (reading->is_pasted && reading->includer) PUSH(paths, reading->text.source->path);
    }
    if (!paths.count) return NULL;

    Source *source = NEW(Source);
    *source = (Source){unit->source->path, text_of(&paster, paster.all.items[0]), 0};
    source->length = strlen(source->bytes);
    Input input = input_of(unit);
    input.source = source;
    begin_trial(NULL);
    Unit *whole = read_unit(input);
    if (end_trial() || !whole || !defines_the_same(unit, whole)) return NULL;
    EACH (path, paths) {
        if (!contains_string(*pasted, path)) PUSH(*pasted, path);
    }
    return whole;
}
