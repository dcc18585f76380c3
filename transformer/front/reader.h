// State and helpers that the files of the front end share.
#ifndef HBGEN_READER_H
#define HBGEN_READER_H

#include "front/read.h"
#include "support/arena.h"

#include <clang-c/Index.h>

typedef LIST(CXCursor) Cursors;

typedef struct {
    CXCursor cursor;
    Symbol *symbol;
} KnownSymbol;

typedef struct {
    CXType clang_type;
    const Type *type;
} KnownType;

typedef struct {
    CXCursor cursor;
    Member member; // where the cursor is a field, or an anonymous struct or union
    Record record; // where it is a struct or union
} KnownPart;

typedef struct {
    CXType type, source;
} Deduction;
typedef LIST(Deduction) Deductions;

enum { BUCKET_COUNT = 4093 };

struct UnitHandle {
    Input input;
    CXTranslationUnit clang_unit;
    CXFile main_file;
    Functions addressed;
    bool has_addressed, has_deductions;
    const Type *type_of_statements;
    LIST(KnownSymbol) symbols[BUCKET_COUNT];
    LIST(KnownType) types[BUCKET_COUNT];
    LIST(KnownPart *) parts[BUCKET_COUNT];
    Deductions deductions[BUCKET_COUNT];
};

struct FunctionHandle {
    Unit *unit;
    CXCursor cursor;
    Signature signature; // once it has been asked for
};

struct DeclarationHandle {
    CXCursor cursor;
};

struct MacroHandle {
    Arena *arena; // its own, which may outlast that of whoever first needs its definition
    CXCursor cursor;
};

Cursors children_of(CXCursor cursor);
void add_children(CXCursor cursor, Cursors *children);
const char *pretty_printed(CXCursor cursor);
// Where it was expanded, if it lies in a macro.
Location clang_location(CXSourceLocation location);
// Empty outside the main file.
Range range_of(const Unit *unit, CXSourceRange extent);
Ranges skipped_ranges(const Unit *unit, CXFile file);
bool is_block_scope(CXCursor declaration);

Symbol *symbol_of(Unit *unit, CXCursor declaration);
const Member *member_of(Unit *unit, CXCursor field);
// Sets `fills` in a struct's initialisers, up to the first that leaves out braces or has a longer
// designator.
void match_initialisers(Unit *unit, const Node *list, CXCursor cursor);
const Type *type_of(Unit *unit, CXType type);
// Whether it is `typeof` or `__auto_type`.
bool is_deduced(CXType type);
// The type of such a one's operand; or, if that is a type name, the type that the name starts from.
CXType deduced_from(Unit *unit, CXType type);

// Whether a constant has the same value under every compiler and on every target, given the same
// text in the user's files. It is a literal, sizeof or the like, or names an enumerator.
bool is_portable_constant(Unit *unit, CXCursor constant);
// The type that a variable or compound literal declares, with the user's text for each array
// length that is not portable.
const Type *with_written_lengths(const Unit *unit, const Node *declared, const Type *type);
// `type`, or else the same one with the written lengths that `source` has.
const Type *inheriting_lengths(const Type *type, const Type *source);

// The types of a member, and of an operator and its operands, where a wide bit-field decides them.
const Type *field_type(const Type *declared, const char *name, int width);
void inherit_field_width(Node *node);

#endif
