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

const char *quoted_operand(const Directive *directive) {
    const char *operand = directive->subject;
    return *operand == '"' && strlen(operand) > 2 ? copy_bytes(operand + 1, strlen(operand) - 2)
                                                  : NULL;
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

// clang puts "./" before the neighbour of a file in the current folder, and gcc does not.
static const char *name_of(const Reading *reading, const Include *include) {
    const char *path = take_string(clang_getFileName(reading->file));
    const char *includer = reading->includer->text.source->path;
    const char *name = quoted_operand(&include->directive);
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
    const Source source = {name_of(reading, include), copy_bytes(bytes, length), length};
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
