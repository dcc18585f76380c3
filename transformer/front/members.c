// The members of structs and unions, each made once.
#include "front/parse.h"
#include "front/reader.h"
#include "support/arena.h"

static KnownPart *part_at(Unit *unit, CXCursor cursor) {
    const size_t bucket = clang_hashCursor(cursor) % BUCKET_COUNT;
    EACH (known, unit->handle->parts[bucket]) {
        if (clang_equalCursors(known->cursor, cursor)) return known;
    }
    KnownPart *part = NEW(KnownPart);
    part->cursor = cursor;
    part->record.is_union = clang_getCursorKind(cursor) == CXCursor_UnionDecl;
    PUSH(unit->handle->parts[bucket], part);
    return part;
}

static size_t position_of(CXCursor field, CXCursor record) {
    const Cursors children = children_of(record);
    size_t position = 0;
    EACH (child, children) {
        if (clang_equalCursors(child, field)) break;
        position += clang_getCursorKind(child) == CXCursor_FieldDecl ||
                    clang_Cursor_isAnonymousRecordDecl(child);
    }
    return position;
}

const Member *member_of(Unit *unit, CXCursor field) {
    // The unnamed field that holds an anonymous struct goes by that struct.
    const CXCursor held = clang_getTypeDeclaration(clang_getCursorType(field));
    if (clang_Cursor_isAnonymousRecordDecl(held)) field = held;
    Member *member = &part_at(unit, field)->member;
    if (member->record) return member;
    const CXCursor record = clang_getCursorSemanticParent(field);
    const bool is_field = clang_getCursorKind(field) == CXCursor_FieldDecl;
    member->name = is_field ? take_string(clang_getCursorSpelling(field)) : "";
    member->record = &part_at(unit, record)->record;
    member->position = member->record->is_union ? 0 : position_of(field, record);
    member->is_bit_field = is_field && clang_Cursor_isBitField(field);
    const CXType type = clang_getCanonicalType(clang_getCursorType(field));
    member->is_open_ended = type.kind == CXType_IncompleteArray ||
                            (type.kind == CXType_ConstantArray && clang_getArraySize(type) <= 1);
    member->is_payload =
        member->is_open_ended && clang_Type_getSizeOf(clang_getArrayElementType(type)) == 1;
    if (clang_Cursor_isAnonymousRecordDecl(record)) member->within = member_of(unit, record);
    return member;
}
