// Constants that another compiler or target may see otherwise: sizes, and the system's macros and
// enumerators. The passes are not told their values, and array lengths keep their text.
#include "front/reader.h"
#include "support/arena.h"
#include "support/text.h"
#include "syntax/file_scope.h"

#include <string.h>

static bool is_portable_literal(const Unit *unit, CXCursor literal) {
    CXTranslationUnit clang_unit = unit->handle->clang_unit;
    const CXSourceLocation start = clang_getCursorLocation(literal);
    if (clang_Location_isFromMainFile(start)) return true;
    // Only a token knows where it was spelled.
    CXToken *tokens = NULL;
    unsigned count = 0;
    clang_tokenize(clang_unit, clang_getRange(start, start), &tokens, &count);
    if (!count) return false;
    const CXSourceLocation spelled = clang_getTokenLocation(clang_unit, tokens[0]);
    CXString digits = clang_getTokenSpelling(clang_unit, tokens[0]);
    const bool is_truth_value = is_one_of(clang_getCString(digits), "0 1");
    clang_disposeString(digits);
    clang_disposeTokens(clang_unit, tokens, count);
    const char *path = clang_location(spelled).path;
    if (*path == '<' || !*path) return same(path, "<command line>");
    return is_truth_value || !clang_Location_isInSystemHeader(spelled);
}

static bool is_portable_expression(Unit *unit, CXCursor expression) {
    const Cursors children = children_of(expression);
    const enum CXCursorKind kind = clang_getCursorKind(expression);
    if (clang_isAttribute(kind) || clang_isReference(kind)) return true;
    const bool is_conversion = kind == CXCursor_UnexposedExpr && children.count == 1 &&
                               clang_isExpression(clang_getCursorKind(children.items[0]));
    if (!is_conversion && kind != CXCursor_ParenExpr && kind != CXCursor_UnaryOperator &&
        kind != CXCursor_BinaryOperator && kind != CXCursor_ConditionalOperator &&
        kind != CXCursor_CStyleCastExpr)
        return is_portable_constant(unit, expression);
    EACH (child, children) {
        if (!is_portable_expression(unit, child)) return false;
    }
    return true;
}

// One without a value of its own follows the one before it, so an enum is judged in order.
static bool is_portable_enumerator(Unit *unit, CXCursor enumerator) {
    if (clang_Location_isInSystemHeader(clang_getCursorLocation(enumerator))) return false;
    Symbol *symbol = symbol_of(unit, enumerator);
    if (symbol->portability) return symbol->portability == PORTABLE;
    const Cursors all = children_of(clang_getCursorSemanticParent(enumerator));
    bool is_portable = true;
    EACH (member, all) {
        if (clang_getCursorKind(member) != CXCursor_EnumConstantDecl) continue;
        const Cursors parts = children_of(member);
        const bool has_own_value = parts.count && clang_isExpression(LAST(parts).kind);
        if (has_own_value) is_portable = is_portable_expression(unit, LAST(parts));
        symbol_of(unit, member)->portability = is_portable ? PORTABLE : UNPORTABLE;
    }
    return symbol->portability == PORTABLE;
}

bool is_portable_constant(Unit *unit, CXCursor constant) {
    switch (clang_getCursorKind(constant)) {
    case CXCursor_CXXBoolLiteralExpr: return true;
    case CXCursor_IntegerLiteral:
    case CXCursor_CharacterLiteral: return is_portable_literal(unit, constant);
    case CXCursor_EnumConstantDecl:
    case CXCursor_DeclRefExpr: {
        const CXCursor named = clang_getCursorReferenced(constant);
        return clang_getCursorKind(named) == CXCursor_EnumConstantDecl &&
               is_portable_enumerator(unit, named);
    }
    default: return false;
    }
}

// The constant lengths that the declarator spells out, innermost first.
static Nodes bracketed_lengths(const Unit *unit, const Node *declared) {
    Nodes lengths = {0};
    EACH (mention, declared->mentions) {
        if (is_expression(mention) && same(token_from(unit, mention->range.end), "]") &&
            is_one_of(token_before(unit, mention->range.start), "[ static const restrict"))
            PUSH(lengths, mention);
    }
    return lengths;
}

static const Type *with_spelling(const Type *type, const Type *element, const char *after) {
    Type *copy = NEW(Type);
    *copy = *type;
    copy->element = element;
    copy->has_written_length = true;
    copy->after = after;
    Type *writable = type->writable == type ? copy : NEW(Type);
    if (writable != copy) {
        *writable = *type->writable;
        writable->element = type->kind == TYPE_ARRAY ? element->writable : element;
        writable->has_written_length = true;
        if (same(writable->after, type->after)) writable->after = after;
    }
    copy->writable = writable->writable = writable;
    return copy;
}

// `used` counts the lengths that the types within this one have taken.
static const Type *respelled(const Unit *unit, const Type *type, Nodes lengths, size_t *used) {
    if (!type->element || !type->before || !strchr(type->after, '[')) return type;
    const Type *element = respelled(unit, type->element, lengths, used);
    const bool is_array = type->kind == TYPE_ARRAY;
    const bool is_fixed = is_array && !strchr("]" VARIABLE_LENGTH, type->after[1]);
    Node *length = is_fixed && *used < lengths.count ? lengths.items[(*used)++] : NULL;
    const char *text =
        length && may_be_unportable_length(length) ? text_at_file_scope(unit, length) : NULL;
    if (!text && element == type->element) return type;
    const int own_bytes = (int)(strlen(type->after) - strlen(type->element->after));
    return with_spelling(type, element,
                         text ? format("[%s]%s", text, element->after)
                              : format("%.*s%s", own_bytes, type->after, element->after));
}

// As in `char version[] = __VERSION__`.
static bool takes_length_from_macro(const Unit *unit, const Node *declared, const Node *string) {
    const Token *tokens = unit->tokens.items;
    const size_t first = token_at(unit->tokens, string->range.start);
    const size_t macro = invocation_from(unit, string->range.start);
    return declared->type->kind == TYPE_ARRAY && declared->type->element->size == 1 &&
           declared->type->before && first > 3 && same(tokens[first - 3].text, "[") &&
           same(tokens[first - 2].text, "]") && macro < unit->invocations.count &&
           unit->invocations.items[macro].start < string->range.end;
}

const Type *with_written_lengths(const Unit *unit, const Node *declared, const Type *type) {
    if (!declared->range.end) return type;
    Node *string = declared->kind == NODE_VARIABLE ? operand(declared, 0) : NULL;
    if (string && string->kind == NODE_STRING && takes_length_from_macro(unit, declared, string)) {
        const char *text = text_at_file_scope(unit, string);
        if (text) return with_spelling(type, type->element, format("[sizeof(%s)]", text));
    }
    size_t used = 0;
    return respelled(unit, type, bracketed_lengths(unit, declared), &used);
}

const Type *inheriting_lengths(const Type *type, const Type *source) {
    if (!source->has_written_length || type->has_written_length) return type;
    // pointer_to does not give a pointer to an array the identity that libclang does.
    if (type->kind == TYPE_POINTER && same_type(type->element, source) &&
        same(type->before, pointer_to(source)->before))
        return with_spelling(type, source, pointer_to(source)->after);
    const Type *const derived[] = {source, source->element, value_type(source), pointer_to(source)};
    for (size_t i = 0; i < COUNT_OF(derived); i++) {
        if (derived[i]->has_written_length && same_type(derived[i], type)) return derived[i];
    }
    return type;
}
