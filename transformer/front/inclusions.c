#include "front/inclusions.h"

#include "front/parse.h"
#include "support/arena.h"
#include "support/files.h"

#include <string.h>

typedef struct {
    const Unit *unit;
    Readings all;
    Readings open; // by depth
} Tree;

Tokens operand_tokens(const Reading *reading, const Directive *directive) {
    const Range range = directive->range;
    const char *text =
        copy_bytes(reading->text.source->bytes + range.start, range.end - range.start);
    const Tokens all = tokenize(text, strlen(text));
    return all.count > 2 ? (Tokens){.items = all.items + 2, .count = all.count - 2} : (Tokens){0};
}

const char *quoted_operand(const Directive *directive) {
    const char *operand = directive->subject;
    return *operand == '"' && strlen(operand) > 2 ? copy_bytes(operand + 1, strlen(operand) - 2)
                                                  : NULL;
}

static void reach(const Unit *unit, Readings all, Tokens tokens, Strings *words);

static void reach_definitions(const Unit *unit, Readings all, const char *name, Strings *words) {
    for (Macro *macro = map_get(&unit->macros, name); macro; macro = macro->previous) {
        unit->read_macro(macro);
        reach(unit, all, macro->body, words);
    }
    // Another build may take a branch that this one skipped.
    EACH (reading, all) {
        const Directives lines = redefinitions_in(&reading->text, name, (Range){0, SIZE_MAX});
        EACH (line, lines) reach(unit, all, operand_tokens(reading, &line), words);
    }
}

static void reach(const Unit *unit, Readings all, Tokens tokens, Strings *words) {
    EACH (token, tokens) {
        if (token.kind == TOKEN_NUMBER || contains_string(*words, token.text)) continue;
        PUSH(*words, token.text);
        if (token.kind == TOKEN_WORD) reach_definitions(unit, all, token.text, words);
    }
}

Strings words_behind(const Unit *unit, Readings all, Tokens tokens) {
    Strings words = {0};
    reach(unit, all, tokens, &words);
    return words;
}

static bool depends_on_its_place(const Source *source) {
    const Tokens tokens = tokenize(source->bytes, source->length);
    EACH (token, tokens) {
        if (is_one_of(token.text,
                      "include_next __has_include_next __INCLUDE_LEVEL__ system_header"))
            return true;
    }
    return false;
}

static Include *include_at(const Reading *reading, size_t offset) {
    EACH (include, reading->includes) {
        const Range range = include.directive.range;
        if (range.start <= offset && offset <= range.end)
            return &reading->includes.items[include_index];
    }
    return NULL;
}

static void scan(Reading *reading, Source source) {
    Source *kept = NEW(Source);
    *kept = source;
    reading->is_movable = true;
    reading->text.source = kept;
    scan_source(&reading->text, (Ranges){0});
    EACH (directive, reading->text.directives) {
        if (same(directive.name, "include")) PUSH(reading->includes, {.directive = directive});
    }
}

// What stands between the quotes once macros are expanded; null for a name in angle brackets.
static const char *quoted_name(const Unit *unit, const Reading *from, const Directive *directive) {
    if (strchr("\"<", *directive->subject)) return quoted_operand(directive);
    if (contains_string(words_behind(unit, (Readings){0}, operand_tokens(from, directive)), "<"))
        return NULL;
    CXTranslationUnit clang_unit = unit->handle->clang_unit;
    const CXSourceLocation start =
        clang_getLocationForOffset(clang_unit, from->file, (unsigned)directive->range.start);
    return take_string(clang_getCursorSpelling(clang_getCursor(clang_unit, start)));
}

// clang puts "./" before the neighbour of a file in the current folder, and gcc does not.
static const char *name_of(const Unit *unit, const Reading *reading, const Include *include) {
    const char *path = take_string(clang_getFileName(reading->file));
    const char *includer = reading->includer->text.source->path;
    const char *name = quoted_name(unit, reading->includer, &include->directive);
    if (!name || *name == '/') return path;
    const char *beside = format("%.*s%s", (int)(base_name(includer) - includer), includer, name);
    return same_file(beside, path) ? beside : path;
}

static void read_header(const Unit *unit, Reading *reading) {
    CXTranslationUnit clang_unit = unit->handle->clang_unit;
    Include *include = reading->includer ? include_at(reading->includer, reading->offset) : NULL;
    if (!include) return;
    include->reading = reading;
    size_t length = 0;
    const char *bytes = clang_getFileContents(clang_unit, reading->file, &length);
    if (!bytes || memchr(bytes, 0, length) ||
        clang_Location_isInSystemHeader(clang_getLocationForOffset(clang_unit, reading->file, 0)))
        return;
    const Source source = {name_of(unit, reading, include), copy_bytes(bytes, length), length};
    if (!same(base_name(source.path), "hbgen.h") && !depends_on_its_place(&source))
        scan(reading, source);
}

static void add_reading(CXFile file, CXSourceLocation *stack, unsigned depth, CXClientData data) {
    Tree *tree = data;
    if (!depth) return;
    CXFile from = NULL;
    unsigned offset = 0;
    clang_getExpansionLocation(stack[0], &from, NULL, NULL, &offset);
    Reading *reading = NEW(Reading);
    *reading = (Reading){.file = file, .offset = offset};
    reading->is_guarded = clang_isFileMultipleIncludeGuarded(tree->unit->handle->clang_unit, file);
    if (depth <= tree->open.count) {
        tree->open.count = depth;
        if (from && clang_File_isEqual(from, LAST(tree->open)->file))
            reading->includer = LAST(tree->open);
        PUSH(tree->open, reading);
    }
    read_header(tree->unit, reading);
    PUSH(tree->all, reading);
}

static Reading *first_reading(Readings all, CXFile file) {
    EACH (reading, all) {
        if (file && clang_File_isEqual(reading->file, file)) return reading;
    }
    return NULL;
}

static void note_if_skipped(Readings all, CXCursor directive) {
    if (clang_Location_isInSystemHeader(clang_getCursorLocation(directive))) return;
    CXFile file = NULL;
    unsigned offset = 0;
    clang_getExpansionLocation(clang_getCursorLocation(directive), &file, NULL, NULL, &offset);
    Reading *known = first_reading(all, clang_getIncludedFile(directive));
    EACH (reading, all) {
        Include *include =
            clang_File_isEqual(reading->file, file) ? include_at(reading, offset) : 0;
        if (include && !include->reading && known && known->is_guarded) include->known = known;
    }
}

Readings readings_of(const Unit *unit) {
    CXTranslationUnit clang_unit = unit->handle->clang_unit;
    Tree tree = {.unit = unit};
    Reading *main_file = NEW(Reading);
    main_file->file = unit->handle->main_file;
    scan(main_file, *unit->source);
    PUSH(tree.all, main_file);
    PUSH(tree.open, main_file);
    clang_getInclusions(clang_unit, add_reading, &tree);
    const Cursors top_level = children_of(clang_getTranslationUnitCursor(clang_unit));
    EACH (cursor, top_level) {
        if (clang_getCursorKind(cursor) == CXCursor_InclusionDirective)
            note_if_skipped(tree.all, cursor);
    }
    return tree.all;
}
