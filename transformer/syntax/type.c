#include "syntax/type.h"

#include "support/arena.h"
#include "support/text.h"

#include <string.h>

const Type *builtin_type(TypeKind kind, const char *spelling, size_t size) {
    Type *type = NEW(Type);
    *type = (Type){.kind = kind,
                   .before = format("%s ", spelling),
                   .after = "",
                   .identity = spelling,
                   .writable = type,
                   .size = size,
                   .alignment = size};
    return type;
}

const Type *pointer_to(const Type *type) {
    Type *pointer = NEW(Type);
    *pointer = (Type){.kind = TYPE_POINTER,
                      .identity = format("%s *", type->identity),
                      .element = type,
                      .writable = pointer,
                      .size = sizeof(void *),
                      .alignment = sizeof(void *),
                      .holds_pointers = true,
                      .has_written_length = type->has_written_length,
                      .is_variably_modified = type->is_variably_modified};
    if (type->before) {
        const bool needs_brackets = type->after[0] == '[' || type->after[0] == '(';
        pointer->before = format(needs_brackets ? "%s(*" : "%s*", type->before);
        pointer->after = format(needs_brackets ? ")%s" : "%s", type->after);
    }
    return pointer;
}

const Type *value_type(const Type *type) {
    if (type->kind == TYPE_ARRAY) return pointer_to(type->element);
    return type->kind == TYPE_FUNCTION ? pointer_to(type) : type->writable;
}

const Type *innermost_element(const Type *type) {
    while (type->element) type = type->element;
    return type;
}

const Type *unsigned_type(const Type *integer) {
    if (!integer->is_signed) return integer->writable;
    Type *type = NEW(Type);
    *type = *builtin_type(TYPE_INTEGER, format("unsigned %s", integer->identity), integer->size);
    type->writable = type;
    // On another target, a typedef such as int64_t may be wider than the `long` that it is here.
    if (same(integer->identity, "long") && !same(integer->writable->before, "long "))
        type->before = "__UINT64_TYPE__ ";
    return type;
}

const char *declaration(const Type *type, const char *name) {
    size_t length = strlen(type->before);
    if (!*name && !*type->after && type->before[length - 1] == ' ') length--;
    return format("%.*s%s%s", (int)length, type->before, name, type->after);
}

bool same_type(const Type *a, const Type *b) { return same(a->identity, b->identity); }

bool is_scalar(const Type *type) {
    return type->kind == TYPE_BOOL || type->kind == TYPE_INTEGER || type->kind == TYPE_FLOATING ||
           type->kind == TYPE_POINTER;
}

bool is_assignable(const Type *type) { return type->kind != TYPE_ARRAY && !type->has_const_member; }
