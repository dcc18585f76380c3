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
    member->type = is_field ? type_of(unit, clang_getCursorType(field)) : NULL;
    member->is_bit_field = is_field && clang_Cursor_isBitField(field);
    const CXType type = clang_getCanonicalType(clang_getCursorType(field));
    member->is_open_ended = type.kind == CXType_IncompleteArray ||
                            (type.kind == CXType_ConstantArray && clang_getArraySize(type) <= 1);
    member->is_payload =
        member->is_open_ended && clang_Type_getSizeOf(clang_getArrayElementType(type)) == 1;
    if (clang_Cursor_isAnonymousRecordDecl(record)) member->within = member_of(unit, record);
    return member;
}

static bool fills_whole(const Member *member, const Node *value) {
    const Type *type = member->type;
    return type && !member->within &&
           (is_scalar(type) || same_type(type, value->type) ||
            same_type(type, value->converted_type));
}

void match_initialisers(Unit *unit, const Node *list, CXCursor cursor) {
    const CXType type = clang_getCanonicalType(clang_getCursorType(cursor));
    const Cursors declared = children_of(clang_getTypeDeclaration(type));
    LIST(const Member *) members = {0};
    EACH (field, declared) {
        if (clang_getCursorKind(field) != CXCursor_FieldDecl &&
            !clang_Cursor_isAnonymousRecordDecl(field))
            continue;
        const Member *member = member_of(unit, field);
        if (*member->name || !member->is_bit_field) PUSH(members, member);
    }
    const Cursors written = children_of(cursor);
    size_t next = 0;
    EACH (part, list->operands) {
        const Node *value = part;
        if (part->kind == NODE_INITIALISERS && part->type->kind == TYPE_VOID) {
            const Cursors words = children_of(written.items[part_index]);
            if (words.count != 2 || clang_getCursorKind(words.items[0]) != CXCursor_MemberRef)
                return;
            const Member *named = member_of(unit, clang_getCursorReferenced(words.items[0]));
            for (next = 0; next < members.count && members.items[next] != named;) next++;
            value = operand(part, 0);
        }
        if (next == members.count || !fills_whole(members.items[next], value)) return;
        part->fills = members.items[next++];
    }
}
