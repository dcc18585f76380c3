#include "effects/indexes.h"

#include "effects/variables.h"

#include <stdlib.h>

// With numbers this small, unsigned arithmetic cannot wrap two different indexes into one.
enum { LARGEST_CONSTANT = 1 << 30, LARGEST_MULTIPLE = 1 << 24, MAX_SUBSTITUTIONS = 8 };

Index add_indexes(Index a, Index b, long long multiple) {
    if (a.is_unknown || b.is_unknown || llabs(multiple) > LARGEST_MULTIPLE) return UNKNOWN_INDEX;
    Index sum = {.constant = a.constant + b.constant * multiple};
    Index all = {0};
    EACH (term, a.terms) PUSH(all.terms, term);
    EACH (term, b.terms) {
        size_t at = 0;
        while (at < all.terms.count && !same_expression(all.terms.items[at].factor, term.factor))
            at++;
        if (at == all.terms.count) PUSH(all.terms, (Term){term.factor, 0});
        all.terms.items[at].multiple += term.multiple * multiple;
    }
    EACH (term, all.terms) {
        if (llabs(term.multiple) > LARGEST_MULTIPLE) return UNKNOWN_INDEX;
        if (term.multiple) PUSH(sum.terms, term);
    }
    return llabs(sum.constant) > LARGEST_CONSTANT ? UNKNOWN_INDEX : sum;
}

static bool is_plain_arithmetic(const Node *node) {
    if (node->is_constant) return true;
    if (node->kind == NODE_NAME)
        return is_register(node->symbol) && !node->symbol->type->is_volatile;
    if (node->kind != NODE_PARENTHESES && node->kind != NODE_BINARY && node->kind != NODE_CAST &&
        node->kind != NODE_CONDITIONAL && !is_operator(node, NODE_UNARY, "+ - ~ !") &&
        !is_operator(node, NODE_MEMBER, "."))
        return false;
    EACH (part, node->operands) {
        if (!is_plain_arithmetic(part)) return false;
    }
    return true;
}

static Index as_term(const Node *node, Reading reading) {
    if (reading == READING_EXACT && !is_plain_arithmetic(node)) return UNKNOWN_INDEX;
    Index index = {0};
    PUSH(index.terms, (Term){node, 1});
    return index;
}

static bool is_wide_integer(const Type *type) {
    return type->kind == TYPE_INTEGER && type->size >= sizeof(int);
}

static Index read_index(const Node *node, Reading reading, int substitutions);

static Index read_operation(const Node *node, Reading reading, int substitutions) {
    const Index left = read_index(operand(node, 0), reading, substitutions);
    const Index right = read_index(operand(node, 1), reading, substitutions);
    switch (node->spelling[0]) {
    case '+': return add_indexes(left, right, 1);
    case '-': return add_indexes(left, right, -1);
    case '<':
        if (!is_constant_index(right) || right.constant < 0 || right.constant > 24) break;
        return add_indexes((Index){0}, left, 1LL << right.constant);
    default:
        if (is_constant_index(left)) return add_indexes((Index){0}, right, left.constant);
        if (is_constant_index(right)) return add_indexes((Index){0}, left, right.constant);
    }
    return as_term(node, reading);
}

static const Node *definition_of(const Symbol *variable, Reading reading) {
    if (reading == READING_EXACT) return lasting_definition(variable);
    return is_assigned_once(variable) ? variable->facts->definition : NULL;
}

static Index read_index(const Node *node, Reading reading, int substitutions) {
    node = without_parentheses(node);
    if (node->has_value) {
        const bool is_small = node->value >= -LARGEST_CONSTANT && node->value <= LARGEST_CONSTANT;
        return is_small ? (Index){.constant = node->value} : UNKNOWN_INDEX;
    }
    if (!is_wide_integer(node->type)) return as_term(node, reading);
    const Node *inner = node->kind == NODE_CAST ? operand(node, 0) : NULL;
    if (node->kind == NODE_NAME && substitutions) inner = definition_of(node->symbol, reading);
    if (inner && inner->type->kind == TYPE_INTEGER && inner->type->size <= node->type->size) {
        const Index index = read_index(inner, reading, substitutions - (node->kind == NODE_NAME));
        if (!index.is_unknown) return index;
    }
    if (is_operator(node, NODE_BINARY, "+ - * <<") &&
        operand(node, 0)->converted_type->kind == TYPE_INTEGER)
        return read_operation(node, reading, substitutions);
    return as_term(node, reading);
}

Index index_of(const Node *expression, Reading reading) {
    return read_index(expression, reading, MAX_SUBSTITUTIONS);
}

bool is_constant_index(Index index) { return !index.is_unknown && !index.terms.count; }

bool is_zero_index(Index index) { return is_constant_index(index) && !index.constant; }

bool have_same_terms(Index a, Index b) {
    if (is_constant_index(a) || is_constant_index(b))
        return is_constant_index(a) && is_constant_index(b);
    return is_constant_index(add_indexes(a, b, -1));
}

bool index_mentions(Index index, const Symbol *variable) {
    EACH (term, index.terms) {
        if (mentions(term.factor, variable)) return true;
    }
    return false;
}

long long multiple_of(Index index, const Symbol *variable) {
    long long multiple = 0;
    EACH (term, index.terms) {
        if (named_symbol(term.factor) == variable) {
            multiple = term.multiple;
        } else if (mentions(term.factor, variable)) {
            return 0;
        }
    }
    return multiple;
}
