// What a declaration says, as constant expressions that a compiler can test. Typedef names are kept
// and array lengths left out, so a claim holds on any target.
#include "front/outline.h"
#include "front/parse.h"
#include "front/reader.h"
#include "support/text.h"

#include <string.h>

typedef struct {
    Unit *unit;
    const Map *used;
    Claims claims;
} Claimer;

static void claim_members(Claimer *claimer, const char *object, CXCursor record);

static void claim_compatible(Claimer *claimer, const char *subject, const char *a, const char *b) {
    PUSH(claimer->claims, (Claim){subject, format("__builtin_types_compatible_p(%s, %s)", a, b)});
}

// `actual` is a type name for what the compiler sees.
static void claim_type(Claimer *claimer, const char *subject, const char *actual, CXType seen) {
    const char *object = format("(*(%s *)0)", actual);
    if (starts_with(actual, "__typeof__(")) object = actual + strlen("__typeof__");
    if (clang_getArrayElementType(seen).kind != CXType_Invalid) {
        const char *element = format("__typeof__(%s[0])", object);
        claim_compatible(claimer, subject, actual, format("%s[]", element));
        claim_type(claimer, subject, element, clang_getArrayElementType(seen));
        return;
    }
    const CXCursor tag = clang_getTypeDeclaration(seen);
    const Type *type = type_of(claimer->unit, seen);
    if (type->kind == TYPE_RECORD && clang_Cursor_isAnonymous(tag))
        claim_members(claimer, object, tag);
    const char *name = type->before && type->kind != TYPE_OTHER ? declaration(type, "") : NULL;
    if (!name || same(name, actual) || strchr(name, '[') || strstr(name, "__builtin_va_list"))
        return;
    // The builtin ignores the outermost qualifiers.
    const char *pointer = type->is_volatile || type->is_const ? " *" : "";
    claim_compatible(claimer, subject, format("%s%s", actual, pointer),
                     *pointer ? declaration(pointer_to(type), "") : name);
}

static void claim_members(Claimer *claimer, const char *object, CXCursor record) {
    const Cursors members = children_of(record);
    EACH (member, members) {
        if (clang_Cursor_isAnonymousRecordDecl(member)) claim_members(claimer, object, member);
        const char *name = take_string(clang_getCursorSpelling(member));
        if (clang_getCursorKind(member) != CXCursor_FieldDecl || clang_Cursor_isBitField(member) ||
            !map_get(claimer->used, name))
            continue;
        claim_type(claimer, name, format("__typeof__(%s.%s)", object, name),
                   clang_getCursorType(member));
    }
}

static void claim_tag(Claimer *claimer, CXCursor tag) {
    const Type *type = type_of(claimer->unit, clang_getCursorType(tag));
    if (type->kind == TYPE_RECORD && type->before)
        claim_members(claimer, format("(*(%s)0)", declaration(pointer_to(type), "")), tag);
    const Cursors children = children_of(tag);
    EACH (child, children) {
        const enum CXCursorKind kind = clang_getCursorKind(child);
        if (kind == CXCursor_StructDecl || kind == CXCursor_UnionDecl || kind == CXCursor_EnumDecl)
            claim_tag(claimer, child);
        const char *name = take_string(clang_getCursorSpelling(child));
        if (kind != CXCursor_EnumConstantDecl || !map_get(claimer->used, name) ||
            !is_portable_constant(claimer->unit, child))
            continue;
        const long long value = clang_getEnumConstantDeclValue(child);
        PUSH(claimer->claims, (Claim){name, format("(long long)%s == %lld", name, value)});
    }
}

Claims claims_of(Unit *unit, const Declaration *declaration, const Map *used) {
    Claimer claimer = {.unit = unit, .used = used};
    const CXCursor cursor = declaration->handle->cursor;
    const char *name = declaration->names.items[0];
    if (declaration->kind != DECLARES_TYPE) {
        claim_type(&claimer, name, format("__typeof__(%s)", name), clang_getCursorType(cursor));
    } else if (clang_getCursorKind(cursor) == CXCursor_TypedefDecl) {
        claim_type(&claimer, name, name, clang_getTypedefDeclUnderlyingType(cursor));
    } else {
        claim_tag(&claimer, cursor);
    }
    return claimer.claims;
}
