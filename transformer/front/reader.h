// State and helpers that the files of the front end share.
#ifndef HBGEN_READER_H
#define HBGEN_READER_H

#include "front/read.h"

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

enum { BUCKET_COUNT = 4093 };

struct UnitHandle {
    CXTranslationUnit clang_unit;
    CXFile main_file;
    LIST(KnownSymbol) symbols[BUCKET_COUNT];
    LIST(KnownType) types[BUCKET_COUNT];
    LIST(KnownPart *) parts[BUCKET_COUNT];
};

struct FunctionHandle {
    Unit *unit;
    CXCursor cursor;
};

struct MacroHandle {
    CXCursor cursor;
};

Cursors children_of(CXCursor cursor);
const char *pretty_printed(CXCursor cursor);
// Where it was expanded, if it lies in a macro.
Location clang_location(CXSourceLocation location);
// Empty outside the main file.
Range range_of(const Unit *unit, CXSourceRange extent);
bool is_block_scope(CXCursor declaration);

Symbol *symbol_of(Unit *unit, CXCursor declaration);
const Member *member_of(Unit *unit, CXCursor field);
const Type *type_of(Unit *unit, CXType type);

#endif
