// What `typeof` and `__auto_type` stand for. libclang gives only the canonical type, which has lost
// the typedefs and so their attributes, but the operand still has them.
#include "front/parse.h"
#include "front/reader.h"
#include "support/text.h"

#include <string.h>

static const char *spelling_of(CXType type) { return take_string(clang_getTypeSpelling(type)); }

bool is_deduced(CXType type) {
    return type.kind == CXType_Auto ||
           (type.kind == CXType_Unexposed && strstr(spelling_of(type), "typeof"));
}

// The type that a declarator starts from.
static CXType specified_type(CXType type) {
    switch (type.kind) {
    case CXType_Pointer: return specified_type(clang_getPointeeType(type));
    case CXType_ConstantArray:
    case CXType_IncompleteArray:
    case CXType_VariableArray: return specified_type(clang_getArrayElementType(type));
    case CXType_FunctionProto:
    case CXType_FunctionNoProto: return specified_type(clang_getResultType(type));
    case CXType_Atomic: return specified_type(clang_Type_getValueType(type));
    default: return type;
    }
}

static CXType written_type(CXCursor cursor) {
    switch (clang_getCursorKind(cursor)) {
    case CXCursor_TypedefDecl: return clang_getTypedefDeclUnderlyingType(cursor);
    case CXCursor_UnexposedExpr: // of these, va_arg has a type and a list
        if (!is_deduced(specified_type(clang_getCursorType(cursor))) ||
            children_of(cursor).count != 2)
            break;
        return clang_getCursorType(cursor);
    case CXCursor_VarDecl:
    case CXCursor_ParmDecl:
    case CXCursor_FieldDecl:
    case CXCursor_FunctionDecl:
    case CXCursor_CStyleCastExpr:
    case CXCursor_CompoundLiteralExpr: return clang_getCursorType(cursor);
    default: break;
    }
    return (CXType){.kind = CXType_Invalid};
}

static Deductions *bucket_of(UnitHandle *handle, CXType type) {
    return &handle->deductions[(uintptr_t)type.data[0] % BUCKET_COUNT];
}

static void note(UnitHandle *handle, CXType type, CXType source) {
    Deductions *bucket = bucket_of(handle, type);
    if (!clang_equalTypes(type, source)) PUSH(*bucket, (Deduction){type, source});
}

static enum CXChildVisitResult note_deduction(CXCursor cursor, CXCursor parent,
                                              CXClientData handle) {
    if (clang_getCursorKind(parent) == CXCursor_TranslationUnit &&
        clang_getCursorKind(cursor) == CXCursor_FunctionDecl &&
        clang_Location_isInSystemHeader(clang_getCursorLocation(cursor)))
        return CXChildVisit_Continue;
    const CXType type = specified_type(written_type(cursor));
    const Cursors children = is_deduced(type) ? children_of(cursor) : (Cursors){0};
    EACH (child, children) {
        if (clang_isAttribute(clang_getCursorKind(child))) continue;
        const CXType source = clang_getCursorType(child);
        const CXType bare = clang_getUnqualifiedType(type);
        note(handle, type, source);
        // Taking off a qualifier that came with the operand leads to some other type.
        if (ends_with(spelling_of(type), spelling_of(bare))) note(handle, bare, source);
        break;
    }
    return CXChildVisit_Recurse;
}

CXType deduced_from(Unit *unit, CXType type) {
    UnitHandle *handle = unit->handle;
    if (!handle->has_deductions) {
        handle->has_deductions = true;
        clang_visitChildren(clang_getTranslationUnitCursor(handle->clang_unit), note_deduction,
                            handle);
    }
    const Deductions known = *bucket_of(handle, type);
    EACH (deduction, known) {
        if (clang_equalTypes(deduction.type, type)) return deduction.source;
    }
    // Without a qualifier that came with the operand, it is the operand's type already.
    const CXType bare = clang_getUnqualifiedType(type);
    if (clang_equalTypes(bare, type)) return clang_getCanonicalType(type);
    return is_deduced(bare) ? deduced_from(unit, bare) : bare;
}
