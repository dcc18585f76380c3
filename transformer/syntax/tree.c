#include "syntax/tree.h"

#include "support/arena.h"
#include "support/text.h"

static size_t count_nodes(const Node *node, bool with_mentions) {
    size_t count = 1;
    if (with_mentions) {
        EACH (mention, node->mentions) count += count_nodes(mention, true);
    }
    EACH (length, node->lengths) count += count_nodes(length, with_mentions);
    EACH (child, node->operands) count += count_nodes(child, with_mentions);
    return count;
}

static void collect(Node *node, bool with_mentions, Nodes *nodes) {
    nodes->items[nodes->count++] = node;
    if (with_mentions) {
        EACH (mention, node->mentions) collect(mention, true, nodes);
    }
    EACH (length, node->lengths) collect(length, with_mentions, nodes);
    EACH (child, node->operands) collect(child, with_mentions, nodes);
}

static Nodes nodes_under(Node *node, bool with_mentions) {
    Nodes nodes = {.capacity = count_nodes(node, with_mentions)};
    nodes.items = NEW_ARRAY(Node *, nodes.capacity);
    collect(node, with_mentions, &nodes);
    return nodes;
}

Nodes evaluated_nodes(Node *node) { return nodes_under(node, false); }

Nodes all_nodes(Node *node) { return nodes_under(node, true); }

bool contains_symbol(Symbols symbols, const Symbol *symbol) {
    EACH (candidate, symbols) {
        if (candidate == symbol) return true;
    }
    return false;
}

bool contains_function(Functions functions, const Function *function) {
    EACH (candidate, functions) {
        if (candidate == function) return true;
    }
    return false;
}

bool is_variable(const Symbol *symbol) {
    return symbol->kind == SYMBOL_LOCAL || symbol->kind == SYMBOL_GLOBAL;
}

bool is_in_memory(const Symbol *variable) {
    return variable->kind != SYMBOL_LOCAL ||
           (variable->storage != STORAGE_AS_WRITTEN && variable->storage != STORAGE_VALUE);
}

bool uses_for_length(const Node *node, const Symbol *symbol) {
    if (node->is_constant) return false;
    EACH (length, node->lengths) {
        if (mentions(length, symbol)) return true;
    }
    // A struct's members are empty nodes.
    const bool hides_lengths =
        node->kind == NODE_SIZEOF || node->kind == NODE_DECLARED_NAME || node->kind == NODE_EMPTY;
    EACH (mention, node->mentions) {
        if ((hides_lengths || mention->type->is_variably_modified) && mentions(mention, symbol))
            return true;
    }
    return false;
}

bool mentions(const Node *expression, const Symbol *symbol) {
    if (expression->symbol == symbol || uses_for_length(expression, symbol)) return true;
    EACH (part, expression->operands) {
        if (mentions(part, symbol)) return true;
    }
    return false;
}

bool mentions_any(const Node *expression, Symbols symbols) {
    EACH (symbol, symbols) {
        if (mentions(expression, symbol)) return true;
    }
    return false;
}

bool is_expression(const Node *node) { return node->kind < NODE_BLOCK; }

bool is_loop(const Node *node) {
    return node->kind == NODE_WHILE || node->kind == NODE_DO || node->kind == NODE_FOR;
}

Node *loop_body(const Node *loop) {
    return operand(loop, loop->kind == NODE_DO ? 0 : loop->operands.count - 1);
}

bool has_jump_target(const Node *node) {
    EACH (part, node->operands) {
        if (has_jump_target(part)) return true;
    }
    return node->kind == NODE_LABEL || node->kind == NODE_CASE;
}

bool is_operator(const Node *node, NodeKind kind, const char *spellings) {
    return node->kind == kind && is_one_of(node->spelling, spellings);
}

Node *operand(const Node *node, size_t index) {
    return index < node->operands.count ? node->operands.items[index] : NULL;
}

const Node *without_parentheses(const Node *node) {
    while (node->kind == NODE_PARENTHESES) node = operand(node, 0);
    return node;
}

const Node *uncast(const Node *node) {
    while (node->kind == NODE_CAST || node->kind == NODE_PARENTHESES) node = operand(node, 0);
    return node;
}

Symbol *named_symbol(const Node *node) {
    node = without_parentheses(node);
    return node->kind == NODE_NAME ? node->symbol : NULL;
}

Function *called_function(const Node *node) {
    if (node->kind != NODE_CALL) return NULL;
    const Node *callee = without_parentheses(operand(node, 0));
    while (is_operator(callee, NODE_UNARY, "* &")) callee = without_parentheses(operand(callee, 0));
    return callee->kind == NODE_NAME ? callee->symbol->function : NULL;
}

bool is_pointer_call(const Node *node) {
    return node->kind == NODE_CALL && !called_function(node) &&
           operand(node, 0)->converted_type->kind == TYPE_POINTER;
}

Signature signature_of_call(const Node *call) {
    Types arguments = {0};
    for (size_t i = 1; i < call->operands.count; i++)
        PUSH(arguments, operand(call, i)->converted_type);
    return signature_from(call->type, arguments);
}

const char *called_pointer(const Node *call) {
    const Node *node = call;
    while (!node->member && node->operands.count) node = operand(node, 0);
    if (node->member) return node->member->name;
    return node->symbol ? node->symbol->name : "pointer";
}

bool is_alloca(const Node *node) {
    const Function *callee = called_function(node);
    return callee && is_one_of(callee->name, "alloca __builtin_alloca");
}

Symbol *enclosing_variable(const Node *node) {
    node = without_parentheses(node);
    if (node->kind == NODE_CHOICE && node->operands.count == 1)
        return enclosing_variable(operand(node, 0));
    if (is_operator(node, NODE_MEMBER, ".") || is_operator(node, NODE_UNARY, "__real __imag")) {
        return enclosing_variable(operand(node, 0));
    }
    if (node->kind == NODE_SUBSCRIPT || is_operator(node, NODE_UNARY, "*") ||
        node->kind == NODE_MEMBER) {
        EACH (side, node->operands) {
            const bool is_vector = side->type->kind == TYPE_OTHER && !side->type->is_atomic;
            if (side->type->kind == TYPE_ARRAY || is_vector) return enclosing_variable(side);
        }
    }
    return node->kind == NODE_NAME || node->kind == NODE_COMPOUND_LITERAL ? node->symbol : NULL;
}

Symbol *assigned_variable(const Node *node) {
    if (node->kind != NODE_ASSIGNMENT && node->kind != NODE_STEP) return NULL;
    return enclosing_variable(operand(node, 0));
}

Symbol *variable_set_by(const Node *node) {
    return node->kind == NODE_VARIABLE ? node->symbol : assigned_variable(node);
}

bool is_lvalue(const Node *node) {
    node = without_parentheses(node);
    if (is_operator(node, NODE_MEMBER, ".") || is_operator(node, NODE_UNARY, "__real __imag")) {
        return is_lvalue(operand(node, 0));
    }
    if (node->kind == NODE_NAME) return is_variable(node->symbol);
    return node->kind == NODE_MEMBER || node->kind == NODE_SUBSCRIPT ||
           node->kind == NODE_COMPOUND_LITERAL || is_operator(node, NODE_UNARY, "*");
}

bool constant_value(const Node *node, long long *value) {
    node = without_parentheses(node);
    *value = node->value;
    return node->has_value;
}

static bool same_expressions(Nodes a, Nodes b) {
    if (a.count != b.count) return false;
    EACH (node, a) {
        if (!same_expression(node, b.items[node_index])) return false;
    }
    return true;
}

// Whether the tree holds all that decides its value. It lacks the digits of a floating constant,
// the text of a string, and the types that sizeof, _Generic and builtins are given.
static bool is_fully_described(const Node *node) {
    switch (node->kind) {
    case NODE_NAME:
    case NODE_UNARY:
    case NODE_STEP:
    case NODE_BINARY:
    case NODE_ASSIGNMENT:
    case NODE_CONDITIONAL:
    case NODE_CALL:
    case NODE_MEMBER:
    case NODE_SUBSCRIPT: return true;
    case NODE_CAST: return !node->type->is_variably_modified;
    case NODE_CHOICE: return node->operands.count == 1;
    default: return false;
    }
}

bool same_expression(const Node *a, const Node *b) {
    a = without_parentheses(a);
    b = without_parentheses(b);
    if (!is_expression(a) || !is_expression(b) || !same_type(a->type, b->type)) return false;
    if (a->has_value || b->has_value) return a->has_value == b->has_value && a->value == b->value;
    return a->kind == b->kind && is_fully_described(a) && a->symbol == b->symbol &&
           a->member == b->member && a->is_postfix == b->is_postfix &&
           (!a->spelling || same(a->spelling, b->spelling)) &&
           same_expressions(a->operands, b->operands) && same_expressions(a->mentions, b->mentions);
}

bool has_part(const Node *whole, const Node *part) {
    EACH (inner, whole->operands) {
        if (has_part(inner, part)) return true;
    }
    return same_expression(whole, part);
}
