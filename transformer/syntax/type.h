// C types: enough to reason about values, and to declare them again at file scope.
#ifndef HBGEN_TYPE_H
#define HBGEN_TYPE_H

#include "support/list.h"

#include <stdbool.h>
#include <stddef.h>

typedef enum {
    TYPE_VOID,
    TYPE_BOOL,
    TYPE_INTEGER,
    TYPE_FLOATING,
    TYPE_POINTER,
    TYPE_ARRAY,
    TYPE_FUNCTION,
    TYPE_RECORD,
    TYPE_OTHER
} TypeKind;

// Stands in a declarator for an array length that is known only at run time.
#define VARIABLE_LENGTH "\001"

typedef struct Type Type;
struct Type {
    TypeKind kind;
    // A declaration is `before`, the name, `after`. Null if the type has no name at file scope.
    const char *before, *after;
    const char *identity;   // the same for types that differ only in typedefs and top qualifiers
    const Type *element;    // of an array or pointer
    const Type *writable;   // without const and restrict
    size_t size, alignment; // 0 where unknown
    Strings pointees;       // of a struct: the identities of those that its members point to
    const Type *plain;      // of an atomic type: what it holds
    bool is_signed, is_const, is_volatile, is_restrict, is_atomic, is_union, is_enum;
    bool may_alias;     // by the attribute, which exempts it from the rule of effective types
    bool needs_typedef; // which has attributes, such as that one or an alignment
    bool has_const_member, holds_pointers, holds_union, is_variably_modified;
    bool holds_writable_pointer; // in a member, if it is a struct or union
    bool has_written_length;     // its spelling has the user's text for an array length
    bool has_field_width;        // under gcc, that of a wide bit-field: see front/bit_fields.c
};

// One member of one struct or union. Equal members are one object, and so are equal records.
typedef struct {
    bool is_union;
} Record;
typedef struct Member Member;
struct Member {
    const char *name; // empty for an anonymous struct or union
    const Record *record;
    const Member *within; // the anonymous member that `record` is, if it is one
    const Type *type;     // null for an anonymous struct or union
    bool is_bit_field;
    bool is_open_ended; // an array that may run on past the end of its struct
    bool is_payload;    // an open-ended array of bytes, which may hold objects of any type
};

const Type *builtin_type(TypeKind kind, const char *spelling, size_t size);
const Type *pointer_to(const Type *type);
// What an expression of this type is as a value: arrays and functions become pointers.
const Type *value_type(const Type *type);
// What is left when all pointers and arrays are taken off.
const Type *innermost_element(const Type *type);
// At least as wide, on any target.
const Type *unsigned_type(const Type *integer);

// With an empty name, a type name.
const char *declaration(const Type *type, const char *name);
bool same_type(const Type *a, const Type *b);
bool is_scalar(const Type *type);
bool is_assignable(const Type *type);

#endif
