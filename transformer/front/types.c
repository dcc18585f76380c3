// libclang's types as hbgen's. Typedef names are kept wherever they can be, so that the output
// reads like the input and stays right on other targets.
#include "front/parse.h"
#include "front/reader.h"
#include "support/arena.h"
#include "support/text.h"

#include <string.h>

static TypeKind kind_of(CXType canonical) {
    switch (canonical.kind) {
    case CXType_Void: return TYPE_VOID;
    case CXType_Bool: return TYPE_BOOL;
    case CXType_Enum: return TYPE_INTEGER;
    case CXType_Float:
    case CXType_Double:
    case CXType_LongDouble:
    case CXType_Float128:
    case CXType_Float16:
    case CXType_Complex: return TYPE_FLOATING;
    case CXType_Pointer: return TYPE_POINTER;
    case CXType_ConstantArray:
    case CXType_IncompleteArray:
    case CXType_VariableArray: return TYPE_ARRAY;
    case CXType_FunctionProto:
    case CXType_FunctionNoProto: return TYPE_FUNCTION;
    case CXType_Record: return TYPE_RECORD;
    default:
        return canonical.kind >= CXType_Char_U && canonical.kind <= CXType_Int128 ? TYPE_INTEGER
                                                                                  : TYPE_OTHER;
    }
}

static void note_members(CXType canonical, Type *type);

static enum CXVisitorResult note_field(CXCursor field, CXClientData type) {
    const CXType canonical = clang_getCanonicalType(clang_getCursorType(field));
    if (clang_isConstQualifiedType(canonical)) ((Type *)type)->has_const_member = true;
    note_members(canonical, type);
    return CXVisit_Continue;
}

static void note_pointer(CXType pointer, Type *type) {
    type->holds_pointers = true;
    const CXType pointee = clang_getPointeeType(pointer);
    if (type->kind == TYPE_RECORD && !clang_isConstQualifiedType(pointee) &&
        kind_of(pointee) != TYPE_FUNCTION)
        type->holds_writable_pointer = true;
    while (pointer.kind == CXType_Pointer) pointer = clang_getPointeeType(pointer);
    if (type->kind == TYPE_RECORD && pointer.kind == CXType_Record)
        PUSH(type->pointees, take_string(clang_getTypeSpelling(clang_getUnqualifiedType(pointer))));
}

static void note_members(CXType canonical, Type *type) {
    if (canonical.kind == CXType_Pointer) note_pointer(canonical, type);
    if (clang_getCursorKind(clang_getTypeDeclaration(canonical)) == CXCursor_UnionDecl)
        type->holds_union = true;
    if (canonical.kind == CXType_Record) clang_Type_visitFields(canonical, note_field, type);
    if (canonical.kind == CXType_Atomic) note_members(clang_Type_getValueType(canonical), type);
    if (kind_of(canonical) == TYPE_ARRAY) note_members(clang_getArrayElementType(canonical), type);
}

static const char *qualifiers_of(CXType type) {
    return format("%s%s%s", clang_isConstQualifiedType(type) ? "const " : "",
                  clang_isVolatileQualifiedType(type) ? "volatile " : "",
                  clang_isRestrictQualifiedType(type) ? "__restrict " : "");
}

static void spell_as(Type *type, const char *qualifiers, const char *name) {
    type->before = format("%s%s ", qualifiers, name);
    type->after = "";
}

static void spell_like(Type *type, const char *qualifiers, const Type *other) {
    if (!other->before) return;
    const bool follows = strchr(other->before, '*') && type->kind == TYPE_POINTER;
    type->before =
        format("%s%s", follows ? other->before : qualifiers, follows ? qualifiers : other->before);
    type->after = other->after;
}

static const char *name_in_output(Unit *unit, CXCursor declaration) {
    const Symbol *symbol = symbol_of(unit, declaration);
    return symbol->output_name ? symbol->output_name : symbol->name;
}

static void spell_tag(Unit *unit, CXType clang_type, Type *type) {
    const CXCursor tag = clang_getTypeDeclaration(clang_type);
    const char *qualifiers = qualifiers_of(clang_type);
    const char *keyword = type->is_union ? "union" : "struct";
    if (type->is_enum) keyword = "enum";
    if (is_block_scope(tag)) {
        spell_as(type, qualifiers, format("%s %s", keyword, name_in_output(unit, tag)));
    } else if (same(type->identity, "struct __va_list_tag")) {
        spell_as(type, qualifiers, "__typeof__(**(__builtin_va_list *)0)");
    } else if (!strchr(type->identity, '(')) {
        // An untagged type goes by the typedef that names it.
        spell_as(type, qualifiers, type->identity);
    } else if (type->is_enum) {
        spell_like(type, qualifiers, type_of(unit, clang_getEnumDeclIntegerType(tag)));
    }
}

static void spell_array(Unit *unit, CXType clang_type, Type *type) {
    const Type *element = type_of(unit, clang_getArrayElementType(clang_type));
    const char *length = clang_type.kind == CXType_VariableArray ? VARIABLE_LENGTH : "";
    if (clang_type.kind == CXType_ConstantArray)
        length = format("%lld", clang_getArraySize(clang_type));
    if (!element->before) return;
    spell_like(type, element->kind == TYPE_POINTER ? "" : qualifiers_of(clang_type), element);
    type->after = format("[%s]%s", length, element->after);
}

static void spell_function(Unit *unit, CXType clang_type, Type *type) {
    const Type *result = type_of(unit, clang_getResultType(clang_type));
    Strings parameters = {0};
    for (int i = 0; i < clang_getNumArgTypes(clang_type); i++) {
        const Type *parameter =
            value_type(type_of(unit, clang_getArgType(clang_type, (unsigned)i)));
        if (!parameter->before || parameter->is_variably_modified) return;
        PUSH(parameters, declaration(parameter, ""));
    }
    if (clang_type.kind == CXType_FunctionProto) {
        if (clang_isFunctionTypeVariadic(clang_type)) PUSH(parameters, "...");
        if (!parameters.count) PUSH(parameters, "void");
    }
    if (!result->before) return;
    type->before = result->before;
    type->after = format("(%s)%s", join(parameters, ", "), result->after);
}

static void spell(Unit *unit, CXType clang_type, Type *type) {
    const CXType canonical = clang_getCanonicalType(clang_type);
    const char *qualifiers = qualifiers_of(clang_type);
    switch (clang_type.kind) {
    case CXType_Typedef: {
        const char *name = name_in_output(unit, clang_getTypeDeclaration(clang_type));
        // Newer versions of clang give sizeof and pointer differences typedefs of their own.
        if (!is_one_of(name, "__size_t __signed_size_t __ptrdiff_t")) {
            if (!type->is_variably_modified) spell_as(type, qualifiers, name);
            return;
        }
        break;
    }
    case CXType_Elaborated:
        spell_like(type, qualifiers, type_of(unit, clang_Type_getNamedType(clang_type)));
        return;
    case CXType_Pointer: spell_like(type, qualifiers, pointer_to(type->element)); return;
    case CXType_ConstantArray:
    case CXType_IncompleteArray:
    case CXType_VariableArray: spell_array(unit, clang_type, type); return;
    case CXType_FunctionProto:
    case CXType_FunctionNoProto: spell_function(unit, clang_type, type); return;
    case CXType_Record:
    case CXType_Enum: spell_tag(unit, clang_type, type); return;
    default: break;
    }
    if (!clang_equalTypes(clang_type, canonical)) {
        spell_like(type, "", type_of(unit, canonical));
    } else {
        spell_as(type, qualifiers, type->kind == TYPE_BOOL ? "_Bool" : type->identity);
    }
}

static CXType element_of(CXType type) {
    if (type.kind == CXType_Pointer) return clang_getPointeeType(type);
    if (kind_of(type) == TYPE_ARRAY) return clang_getArrayElementType(type);
    if (type.kind == CXType_Elaborated && !*qualifiers_of(type)) {
        return element_of(clang_Type_getNamedType(type));
    }
    if (type.kind == CXType_Typedef && !*qualifiers_of(type)) {
        return element_of(clang_getTypedefDeclUnderlyingType(clang_getTypeDeclaration(type)));
    }
    return element_of(clang_getCanonicalType(type));
}

// A canonical array holds its elements' qualifiers itself, and the element type has lost them.
static const Type *requalified(const Type *element, CXType array) {
    const char *qualifiers = qualifiers_of(array);
    if (!*qualifiers || element->writable != element || element->is_volatile) return element;
    Type *qualified = NEW(Type);
    *qualified = *element;
    qualified->is_const = clang_isConstQualifiedType(array);
    qualified->is_volatile = clang_isVolatileQualifiedType(array);
    spell_like(qualified, qualifiers, element);
    return qualified;
}

static bool needs_typedefs(const Type *type) {
    return type && (type->needs_typedef || needs_typedefs(type->element));
}

static void add_qualifiers(Type *type, const Type *spelled) {
    type->before =
        format("%s%s%s", spelled->before, type->is_const && !spelled->is_const ? "const " : "",
               type->is_volatile && !spelled->is_volatile ? "volatile " : "");
    type->after = spelled->after;
}

static const Type *with_typedefs(const Type *type, const Type *source);

// A canonical type has lost its typedefs' attributes. This puts back those of `source`, which is
// the same type or one that it is built from.
static void restore_typedefs(Type *type, const Type *source) {
    if (!needs_typedefs(source) || !source->before || !type->before) return;
    if (same_type(type, source) && !source->is_variably_modified) {
        if (source->is_const && !type->is_const) source = source->writable;
        if (source->is_volatile && !type->is_volatile) return;
        add_qualifiers(type, source);
        type->needs_typedef = source->needs_typedef;
        type->may_alias = type->may_alias || source->may_alias;
        if (source->element) type->element = with_typedefs(type->element, source->element);
    } else if (type->element) {
        // An array parameter is reported with the array's type.
        const bool is_parallel = source->element && same_type(type->element, source->element);
        type->element = with_typedefs(type->element, is_parallel ? source->element : source);
        if (type->kind == TYPE_POINTER) {
            add_qualifiers(type, pointer_to(type->element));
        } else if (type->after[0] == '[') {
            type->before = type->element->before;
            type->after = format("%.*s]%s", (int)strcspn(type->after, "]"), type->after,
                                 type->element->after);
        }
    }
}

static const Type *with_typedefs(const Type *type, const Type *source) {
    if (!needs_typedefs(source)) return type;
    Type *copy = NEW(Type);
    *copy = *type;
    restore_typedefs(copy, source);
    copy->writable = type->writable == type ? copy : with_typedefs(type->writable, source);
    return copy;
}

// What a typedef or a deduced type stands for, apart from qualifiers; else null.
static const Type *type_behind(Unit *unit, CXType type) {
    if (type.kind == CXType_Elaborated) return type_behind(unit, clang_Type_getNamedType(type));
    if (type.kind == CXType_Typedef)
        return type_of(unit, clang_getTypedefDeclUnderlyingType(clang_getTypeDeclaration(type)));
    return is_deduced(type) ? type_of(unit, deduced_from(unit, type)) : NULL;
}

static void keep_attributes(Unit *unit, CXType clang_type, Type *type) {
    const Type *behind = type_behind(unit, clang_type);
    if (!behind) return;
    if (is_deduced(clang_type)) {
        restore_typedefs(type, behind);
        return;
    }
    type->needs_typedef =
        behind->needs_typedef || clang_Cursor_hasAttrs(clang_getTypeDeclaration(clang_type));
    if (type->element && !needs_typedefs(type->element))
        type->element = with_typedefs(type->element, behind->element);
}

static const Type *writable_form(Unit *unit, CXType clang_type, const Type *type) {
    const CXType canonical = clang_getCanonicalType(clang_type);
    if (!clang_isConstQualifiedType(canonical) && !clang_isRestrictQualifiedType(canonical))
        return type;
    if (type->kind != TYPE_ARRAY) return type_of(unit, clang_getUnqualifiedType(clang_type));
    // In `const vec4 v`, the typedef can stay, with its attributes.
    const CXType bare = clang_getUnqualifiedType(clang_type);
    if (!*qualifiers_of(clang_getCanonicalType(bare))) return type_of(unit, bare);
    Type *array = NEW(Type);
    *array = *type;
    array->element = type->element->writable;
    array->writable = array;
    if (type->before && type->after[0] == '[' && array->element->before) {
        array->before = array->element->before;
        array->after =
            format("%.*s]%s", (int)strcspn(type->after, "]"), type->after, array->element->after);
    } else {
        spell_like(array, "", type_of(unit, clang_getUnqualifiedType(canonical)));
        array->is_const = false;
        restore_typedefs(array, array->element);
    }
    return array;
}

// The attribute may be on any typedef that leads to the type, or on its tag.
static bool has_may_alias(CXType type) {
    if (type.kind == CXType_Elaborated) return has_may_alias(clang_Type_getNamedType(type));
    const CXCursor declared = clang_getTypeDeclaration(type);
    if (clang_Cursor_hasAttrs(declared) && strstr(pretty_printed(declared), "may_alias"))
        return true;
    // What `typeof` stands for cannot be asked, short of dropping the typedefs.
    return type.kind == CXType_Typedef ? has_may_alias(clang_getTypedefDeclUnderlyingType(declared))
                                       : type.kind == CXType_Unexposed;
}

static const Type *convert(Unit *unit, CXType clang_type) {
    const CXType canonical = clang_getCanonicalType(clang_type);
    Type *type = NEW(Type);
    type->kind = kind_of(canonical);
    type->identity = take_string(clang_getTypeSpelling(clang_getUnqualifiedType(canonical)));
    type->is_volatile = clang_isVolatileQualifiedType(canonical);
    type->is_const = clang_isConstQualifiedType(canonical);
    type->is_restrict = clang_isRestrictQualifiedType(canonical);
    type->may_alias = has_may_alias(clang_type);
    type->is_atomic = canonical.kind == CXType_Atomic;
    if (type->is_atomic) type->plain = type_of(unit, clang_Type_getValueType(canonical));
    type->is_enum = canonical.kind == CXType_Enum;
    type->is_signed = canonical.kind >= CXType_Char_S && canonical.kind <= CXType_Int128;
    type->is_union = clang_getCursorKind(clang_getTypeDeclaration(canonical)) == CXCursor_UnionDecl;
    if (type->kind == TYPE_POINTER || type->kind == TYPE_ARRAY) {
        type->element = type_of(unit, element_of(clang_type));
        if (type->kind == TYPE_ARRAY) type->element = requalified(type->element, canonical);
        type->is_variably_modified =
            canonical.kind == CXType_VariableArray || type->element->is_variably_modified;
    }
    if (type->kind != TYPE_VOID && type->kind != TYPE_FUNCTION &&
        canonical.kind >= CXType_FirstBuiltin && !strchr(type->identity, '<') &&
        clang_Type_getSizeOf(canonical) > 0) {
        type->size = (size_t)clang_Type_getSizeOf(canonical);
        type->alignment = (size_t)clang_Type_getAlignOf(canonical);
    }
    note_members(canonical, type);
    spell(unit, clang_type, type);
    keep_attributes(unit, clang_type, type);
    type->writable = writable_form(unit, clang_type, type);
    return type;
}

const Type *type_of(Unit *unit, CXType type) {
    if (type.kind == CXType_Invalid) return unit->handle->type_of_statements;
    const size_t bucket = (uintptr_t)type.data[0] % BUCKET_COUNT;
    EACH (known, unit->handle->types[bucket]) {
        if (clang_equalTypes(known.clang_type, type)) return known.type;
    }
    const KnownType converted = {type, convert(unit, type)};
    PUSH(unit->handle->types[bucket], converted);
    return converted.type;
}
