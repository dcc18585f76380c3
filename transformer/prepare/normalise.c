// Mends the places where libclang's tree does not show what is evaluated, or how it is written.
#include "prepare/cycle.h"
#include "support/arena.h"

bool is_open_choice(const Node *node) {
    return node->kind == NODE_CHOICE && node->operands.count > 1;
}

// These look like calls, but lifting anything out of them would run code that the program does not.
static bool only_inspects(const Node *node) {
    const Function *callee = called_function(node);
    return callee &&
           is_one_of(callee->name, "__builtin_constant_p __builtin_classify_type __builtin_assume "
                                   "__builtin_object_size __builtin_dynamic_object_size");
}

static void mention_first(Node *node, size_t count) {
    for (size_t i = 0; i < count; i++) PUSH(node->mentions, operand(node, i));
    node->operands.items += count;
    node->operands.capacity = node->operands.count -= count;
}

// A macro may hold the dots of `case 1 ... 5:`, so the two values are printed as one text.
static void join_range(Node *label) {
    Node *both = NEW(Node);
    *both =
        (Node){.kind = NODE_BINARY,
               .spelling = "...",
               .type = label->mentions.items[0]->type,
               .converted_type = label->mentions.items[0]->converted_type,
               .operands = label->mentions,
               .range = {label->mentions.items[0]->range.start, LAST(label->mentions)->range.end},
               .location = label->location};
    label->mentions = (Nodes){0};
    PUSH(label->mentions, both);
}

static bool has_value_before_null_statement(const Node *node) {
    return node->kind == NODE_STATEMENT_EXPRESSION && node->type->kind != TYPE_VOID &&
           LAST(operand(node, 0)->operands)->kind == NODE_EMPTY;
}

// Returns whether there was anything to mend.
static bool mend(Node *node) {
    if (only_inspects(node)) {
        node->kind = NODE_CONSTANT;
        mention_first(node, node->operands.count);
    } else if (is_operator(node, NODE_BUILTIN, "__builtin_choose_expr") &&
               node->operands.count == 3) {
        node->kind = NODE_CHOICE;
        mention_first(node, 1);
    } else if (has_value_before_null_statement(node)) {
        while (has_value_before_null_statement(node)) operand(node, 0)->operands.count--;
    } else if (node->kind == NODE_CASE && node->mentions.count == 2) {
        join_range(node);
    } else {
        return false;
    }
    return true;
}

void normalise(Function *function) {
    bool is_changed = false;
    EACH (node, function->nodes) is_changed = mend(node) || is_changed;
    if (is_changed) function->nodes = evaluated_nodes(function->body);
}
