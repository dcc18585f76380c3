// Small questions about libclang's cursors and locations.
#include "front/parse.h"
#include "front/reader.h"
#include "support/text.h"

static enum CXChildVisitResult add_child(CXCursor child, CXCursor parent, CXClientData list) {
    (void)parent;
    PUSH(*(Cursors *)list, child);
    return CXChildVisit_Continue;
}

void add_children(CXCursor cursor, Cursors *children) {
    clang_visitChildren(cursor, add_child, children);
}

Cursors children_of(CXCursor cursor) {
    Cursors children = {0};
    add_children(cursor, &children);
    return children;
}

const char *pretty_printed(CXCursor cursor) {
    CXPrintingPolicy policy = clang_getCursorPrintingPolicy(cursor);
    clang_PrintingPolicy_setProperty(policy, CXPrintingPolicy_AnonymousTagLocations, 0);
    const char *text = take_string(clang_getCursorPrettyPrinted(cursor, policy));
    clang_PrintingPolicy_dispose(policy);
    return text;
}

Location clang_location(CXSourceLocation location) {
    static const char *last_path;
    Location found = {0};
    CXString path;
    clang_getPresumedLocation(location, &path, &found.line, &found.column);
    const char *spelled = clang_getCString(path);
    if (!same(last_path, spelled)) last_path = lasting_string(users_path(spelled ? spelled : ""));
    clang_disposeString(path);
    found.path = last_path;
    return found;
}

static bool expansion_offset(const Unit *unit, CXSourceLocation location, size_t *offset) {
    CXFile file = NULL;
    unsigned found = 0;
    clang_getExpansionLocation(location, &file, NULL, NULL, &found);
    *offset = found;
    return file && clang_File_isEqual(file, unit->handle->main_file);
}

Range range_of(const Unit *unit, CXSourceRange extent) {
    const CXSourceLocation end = clang_getRangeEnd(extent);
    Range range;
    if (!expansion_offset(unit, clang_getRangeStart(extent), &range.start) ||
        !expansion_offset(unit, end, &range.end)) {
        return (Range){0};
    }
    // An end inside a macro's argument is reported as the macro's start. So is an end that merely
    // touches the next macro, but that one is a place in the file.
    const Range *invocation = invocation_at(unit, range.end);
    if (invocation &&
        !(range.end == invocation->start &&
          clang_equalLocations(end, clang_getLocationForOffset(unit->handle->clang_unit,
                                                               unit->handle->main_file,
                                                               (unsigned)range.end)))) {
        range.end = invocation->end;
    }
    return range;
}

bool is_block_scope(CXCursor declaration) {
    CXCursor parent = clang_getCursorLexicalParent(declaration);
    while (clang_isDeclaration(clang_getCursorKind(parent))) {
        if (clang_getCursorKind(parent) == CXCursor_FunctionDecl) return true;
        parent = clang_getCursorLexicalParent(parent);
    }
    return false;
}
