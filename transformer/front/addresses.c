#include "front/addresses.h"

#include "front/reader.h"

// What the cursors just before this one say of it. A callee and a cast's operand come first in
// their expressions.
typedef struct {
    Unit *unit;
    bool is_called, is_cast;
} Walk;

static enum CXChildVisitResult note_address(CXCursor cursor, CXCursor parent, CXClientData data) {
    Walk *walk = data;
    const enum CXCursorKind kind = clang_getCursorKind(cursor);
    if (clang_getCursorKind(parent) == CXCursor_TranslationUnit &&
        clang_Location_isInSystemHeader(clang_getCursorLocation(cursor)))
        return CXChildVisit_Continue;
    if (kind == CXCursor_DeclRefExpr && !walk->is_called &&
        clang_getCursorKind(clang_getCursorReferenced(cursor)) == CXCursor_FunctionDecl) {
        Function *function = symbol_of(walk->unit, clang_getCursorReferenced(cursor))->function;
        if (!function->is_addressed) PUSH(walk->unit->handle->addressed, function);
        function->is_addressed = true;
        function->is_cast = function->is_cast || walk->is_cast;
    }
    const bool only_wraps = kind == CXCursor_UnexposedExpr || kind == CXCursor_ParenExpr ||
                            kind == CXCursor_UnaryOperator || kind == CXCursor_TypeRef ||
                            kind == CXCursor_ParmDecl;
    if (!only_wraps) {
        walk->is_called = kind == CXCursor_CallExpr;
        walk->is_cast = kind == CXCursor_CStyleCastExpr;
    }
    return CXChildVisit_Recurse;
}

Functions addressed_functions(const Unit *unit) {
    UnitHandle *handle = unit->handle;
    if (!handle->has_addressed) {
        Walk walk = {.unit = (Unit *)unit}; // reading only adds to its caches
        clang_visitChildren(clang_getTranslationUnitCursor(handle->clang_unit), note_address,
                            &walk);
    }
    handle->has_addressed = true;
    return handle->addressed;
}

Signature signature_of(const Function *function) {
    FunctionHandle *handle = function->handle;
    if (!handle->signature.exact) {
        const CXType type = clang_getCanonicalType(clang_getCursorType(handle->cursor));
        Types parameters = {0};
        for (int i = 0; i < clang_getNumArgTypes(type); i++)
            PUSH(parameters, type_of(handle->unit, clang_getArgType(type, (unsigned)i)));
        handle->signature = signature_from(function->result, parameters);
    }
    handle->signature.is_cast = function->is_cast;
    return handle->signature;
}

bool is_declared_before(const Function *function, size_t offset) {
    const CXCursor first = clang_getCanonicalCursor(function->handle->cursor);
    return !is_block_scope(first) &&
           range_of(function->handle->unit, clang_getCursorExtent(first)).start <= offset;
}
