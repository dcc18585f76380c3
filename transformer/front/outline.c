#include "front/outline.h"

#include "front/parse.h"
#include "front/reader.h"
#include "support/arena.h"
#include "support/files.h"
#include "support/text.h"

#include <string.h>

typedef struct {
    const Unit *unit;
    Outline outline;
    LIST(CXFile) files;
} Outliner;

static bool find_file(const Outliner *outliner, CXFile file, size_t *number) {
    EACH (known, outliner->files) {
        *number = known_index;
        if (file && clang_File_isEqual(known, file)) return true;
    }
    return false;
}

static void add_file(Outliner *outliner, CXFile file, Source source) {
    PUSH(outliner->files, file);
    PUSH(outliner->outline.files, (UserFile){source, skipped_ranges(outliner->unit, file)});
}

static void add_header(CXFile file, CXSourceLocation *stack, unsigned depth, CXClientData data) {
    Outliner *outliner = data;
    CXTranslationUnit clang_unit = outliner->unit->handle->clang_unit;
    size_t known = 0;
    if (!depth || find_file(outliner, file, &known)) return;
    const char *path = take_string(clang_getFileName(file));
    if (!file_exists(path) || same(base_name(path), "hbgen.h") ||
        clang_Location_isInSystemHeader(clang_getLocationForOffset(clang_unit, file, 0)))
        return;
    CXFile includer = NULL;
    unsigned offset = 0;
    clang_getExpansionLocation(stack[0], &includer, NULL, NULL, &offset);
    Inclusion inclusion = {.offset = offset, .file = outliner->files.count};
    if (!find_file(outliner, includer, &inclusion.includer))
        inclusion = (Inclusion){.file = inclusion.file, .is_forced = true};
    PUSH(outliner->outline.inclusions, inclusion);
    size_t length = 0;
    const char *bytes = clang_getFileContents(clang_unit, file, &length);
    add_file(outliner, file, (Source){path, copy_bytes(bytes ? bytes : "", length), length});
}

static size_t offset_of(CXSourceLocation location, CXFile *file) {
    unsigned offset = 0;
    clang_getExpansionLocation(location, file, NULL, NULL, &offset);
    return offset;
}

static bool is_tag(CXCursor cursor) {
    const enum CXCursorKind kind = clang_getCursorKind(cursor);
    return kind == CXCursor_StructDecl || kind == CXCursor_UnionDecl || kind == CXCursor_EnumDecl;
}

static void add_names(CXCursor cursor, Strings *names) {
    PUSH(*names, take_string(clang_getCursorSpelling(cursor)));
    const Cursors children = is_tag(cursor) ? children_of(cursor) : (Cursors){0};
    EACH (child, children) {
        if (is_tag(child) || clang_getCursorKind(child) == CXCursor_EnumConstantDecl)
            add_names(child, names);
    }
}

static void add_declaration(Outliner *outliner, CXCursor cursor) {
    const enum CXCursorKind kind = clang_getCursorKind(cursor);
    if (!clang_isDeclaration(kind)) return;
    CXFile file = NULL;
    Declaration found = {.name_offset = offset_of(clang_getCursorLocation(cursor), &file)};
    if (!find_file(outliner, file, &found.file)) return;
    const CXSourceRange extent = clang_getCursorExtent(cursor);
    CXFile first = NULL;
    CXFile last = NULL;
    found.range = (Range){offset_of(clang_getRangeStart(extent), &first),
                          offset_of(clang_getRangeEnd(extent), &last)};
    if (!clang_File_isEqual(first, file)) found.range.start = found.name_offset;
    if (!clang_File_isEqual(last, file)) found.range.end = found.name_offset;
    if (kind == CXCursor_VarDecl) found.kind = DECLARES_VARIABLE;
    if (kind == CXCursor_FunctionDecl) found.kind = DECLARES_FUNCTION;
    if (kind == CXCursor_FunctionDecl && clang_isCursorDefinition(cursor)) {
        const Cursors children = children_of(cursor);
        found.kind = DEFINES_FUNCTION;
        if (children.count)
            found.body_offset = offset_of(clang_getCursorLocation(LAST(children)), NULL);
    }
    add_names(cursor, &found.names);
    DeclarationHandle *handle = NEW(DeclarationHandle);
    handle->cursor = cursor;
    found.handle = handle;
    PUSH(outliner->outline.declarations, found);
}

Outline read_outline(const Unit *unit) {
    Outliner outliner = {.unit = unit};
    CXTranslationUnit clang_unit = unit->handle->clang_unit;
    add_file(&outliner, unit->handle->main_file, *unit->source);
    clang_getInclusions(clang_unit, add_header, &outliner);
    const Cursors top_level = children_of(clang_getTranslationUnitCursor(clang_unit));
    EACH (cursor, top_level) add_declaration(&outliner, cursor);
    return outliner.outline;
}

Strings macros_defined_in_order(Input input) {
    CXTranslationUnit clang_unit = parse_declarations(input);
    Strings names = {0};
    if (!clang_unit) return names;
    const Cursors top_level = children_of(clang_getTranslationUnitCursor(clang_unit));
    EACH (cursor, top_level) {
        if (clang_getCursorKind(cursor) == CXCursor_MacroDefinition)
            PUSH(names, take_string(clang_getCursorSpelling(cursor)));
    }
    clang_disposeTranslationUnit(clang_unit);
    return names;
}

Locations places_of_errors(Input input) {
    CXTranslationUnit clang_unit = parse_declarations(input);
    Locations places = {0};
    if (!clang_unit) return places;
    CXDiagnosticSet diagnostics = clang_getDiagnosticSetFromTU(clang_unit);
    for (unsigned i = 0; i < clang_getNumDiagnosticsInSet(diagnostics); i++) {
        CXDiagnostic diagnostic = clang_getDiagnosticInSet(diagnostics, i);
        if (clang_getDiagnosticSeverity(diagnostic) >= CXDiagnostic_Error)
            PUSH(places, clang_location(clang_getDiagnosticLocation(diagnostic)));
    }
    clang_disposeTranslationUnit(clang_unit);
    return places;
}
