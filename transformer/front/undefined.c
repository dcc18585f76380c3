#include "front/undefined.h"

#include "front/reader.h"
#include "support/text.h"

#include <string.h>

typedef struct {
    const Unit *unit;
    Range range;
    Undefinitions found;
} Search;

static void search_header(CXFile file, CXSourceLocation *stack, unsigned depth, CXClientData data) {
    Search *search = data;
    const Unit *unit = search->unit;
    CXTranslationUnit clang_unit = unit->handle->clang_unit;
    if (!depth) return;
    CXFile from = NULL;
    unsigned offset = 0;
    clang_getExpansionLocation(stack[depth - 1], &from, NULL, NULL, &offset);
    if (!from || !clang_File_isEqual(from, unit->handle->main_file) ||
        !range_contains(search->range, (Range){offset, offset}) ||
        clang_Location_isInSystemHeader(clang_getLocationForOffset(clang_unit, file, 0)))
        return;
    size_t length = 0;
    const char *bytes = clang_getFileContents(clang_unit, file, &length);
    const Source source = {"", bytes ? copy_bytes(bytes, length) : "", length};
    if (!strstr(source.bytes, "undef")) return;
    Unit text = {.source = &source};
    scan_source(&text, skipped_ranges(unit, file));
    const Directives before = directives_in(unit, (Range){0, offset});
    EACH (directive, text.directives) {
        if (!directive.is_skipped && same(directive.name, "undef"))
            PUSH(search->found, {directive.subject, LAST(before).range.start});
    }
}

Undefinitions undefined_by_headers(const Unit *unit, Range range) {
    Search search = {unit, range, {0}};
    clang_getInclusions(unit->handle->clang_unit, search_header, &search);
    return search.found;
}
