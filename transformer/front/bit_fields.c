// gcc computes with a bit-field that is wider than an int in the field's own width, and clang in
// that of its declared type. The type of such a value is spelled with typeof, so that a variable
// which holds it has whichever type the compiler gives it.
#include "front/reader.h"
#include "support/arena.h"
#include "support/text.h"

enum { INT_WIDTH = 32, BYTE_WIDTH = 8 };

static const Type *as_type_of(const Type *type, const char *expression) {
    Type *value = NEW(Type);
    *value = *type->writable;
    value->before = format("__typeof__(%s) ", expression);
    value->writable = value;
    value->has_field_width = true;
    if (type->writable == type) return value;
    Type *constant = NEW(Type);
    *constant = *value;
    constant->is_const = true;
    return constant;
}

const Type *field_type(const Type *declared, const char *name, int width) {
    if (width <= INT_WIDTH || (size_t)width == declared->size * BYTE_WIDTH || !declared->before)
        return declared;
    return as_type_of(declared, format("__extension__(struct { %s : %d; }){0}.%s + 0",
                                       declaration(declared->writable, name), width, name));
}

static bool prevails(const Type *operand_type, const Type *common) {
    return !operand_type->has_field_width && operand_type->size == common->size &&
           operand_type->is_signed == common->is_signed;
}

// What the usual arithmetic conversions give, where libclang says `common`.
static const Type *common_type(const Type *common, const Type *a, const Type *b) {
    if (common->kind != TYPE_INTEGER || a->kind == TYPE_POINTER || prevails(a, common) ||
        prevails(b, common) || !a->before || !b->before)
        return common;
    if (same(a->before, b->before)) return a;
    return as_type_of(common, format("(%s)0 + (%s)0", declaration(a, ""), declaration(b, "")));
}

// Both compilers promote a narrower bit-field, whatever its declared type.
static const Type *promoted_type(const Node *value) {
    const int width = without_parentheses(value)->bit_width;
    if (width <= 0 || width > INT_WIDTH) return value_type(value->type);
    const bool is_unsigned = width == INT_WIDTH && !value->type->is_signed;
    return builtin_type(TYPE_INTEGER, is_unsigned ? "unsigned" : "int", INT_WIDTH / BYTE_WIDTH);
}

// Null if no such bit-field takes part.
static const Type *convert_operands(const Node *node) {
    Node *first = operand(node, node->operands.count - 2);
    Node *second = LAST(node->operands);
    if ((!first->type->has_field_width && !second->type->has_field_width) ||
        first->converted_type->kind == TYPE_POINTER || second->converted_type->kind == TYPE_POINTER)
        return NULL;
    // libclang's own conversion of the second operand is to the common type.
    const Type *a = promoted_type(first);
    const Type *b = promoted_type(second);
    const Type *common =
        prevails(a, second->converted_type) ? a : common_type(second->converted_type, a, b);
    if (node->kind != NODE_ASSIGNMENT) first->converted_type = common;
    second->converted_type = common;
    return common;
}

// The operand whose type the node has, if any.
static const Node *typed_like(const Node *node) {
    if (!node->operands.count) return NULL;
    if (node->kind == NODE_STATEMENT_EXPRESSION) {
        const Nodes statements = operand(node, 0)->operands;
        return statements.count ? LAST(statements) : NULL;
    }
    if (is_operator(node, NODE_BINARY, ",")) return LAST(node->operands);
    const bool is_like_first = node->kind == NODE_STEP || node->kind == NODE_ASSIGNMENT ||
                               (node->kind == NODE_CHOICE && node->operands.count == 1) ||
                               is_operator(node, NODE_UNARY, "+ - ~") ||
                               is_operator(node, NODE_BINARY, "<< >>");
    return is_like_first ? operand(node, 0) : NULL;
}

void inherit_field_width(Node *node) {
    const bool has_common_type =
        node->kind == NODE_CONDITIONAL || is_operator(node, NODE_BINARY, "+ - * / % & | ^");
    if (has_common_type || is_operator(node, NODE_BINARY, "< > <= >= == !=") ||
        is_operator(node, NODE_ASSIGNMENT, "+= -= *= /= %= &= |= ^=")) {
        const Type *common = convert_operands(node);
        if (has_common_type && common && common->has_field_width) node->type = common;
    }
    const Node *model = typed_like(node);
    if (model && model->type->has_field_width) node->type = value_type(model->type);
}
