#include "analysis/outcomes.h"

bool merge_outcomes(Outcomes *into, const Outcomes *from) {
    const bool grew = bits_add_all(&into->values, from->values);
    return merge_pending(&into->places, &from->places) || grew;
}

static bool mentions_counter(const FunctionFacts *facts, const Node *test) {
    EACH (op, facts->graph->ops) {
        if (counter_of(facts, op) && mentions(test, counter_of(facts, op))) return true;
    }
    return false;
}

// As `n->right`, `next != NULL` and `i + 1 < count` do.
static bool looks_like_guard(const FunctionFacts *facts, const Node *test) {
    test = without_parentheses(test);
    if (is_operator(test, NODE_UNARY, "!") || is_operator(test, NODE_BINARY, "== !="))
        return looks_like_guard(facts, operand(test, 0));
    return test->type->kind == TYPE_POINTER ||
           (is_operator(test, NODE_BINARY, "< <= > >=") && mentions_counter(facts, test));
}

static bool is_condition(const Node *node, size_t index) {
    if (node->kind == NODE_IF) return !index && !node->suspends;
    if (node->kind == NODE_CONDITIONAL) return !index || node->type->kind != TYPE_POINTER;
    return is_operator(node, NODE_BINARY, "&& || & |") ||
           (is_operator(node, NODE_ASSIGNMENT, "&= |=") && index);
}

// As in `goes_on = !found && n->right`, where a guess would pass over both halves.
static bool hides_guard(const FunctionFacts *facts, Symbols outcomes, const Op *op) {
    const Nodes nodes = op->node ? evaluated_nodes(op->node) : (Nodes){0};
    EACH (node, nodes) {
        EACH (half, node->operands) {
            if (is_condition(node, half_index) && !mentions_any(half, outcomes) &&
                looks_like_guard(facts, half))
                return true;
        }
    }
    return false;
}

bool needs_outcome(const FunctionFacts *facts, Ledger *ledger, const Outcomes *outcomes,
                   const Op *op) {
    return (bits_meet(uses_of(facts, op), outcomes->values) ||
            seems_to_read_pending(ledger, &outcomes->places, op)) &&
           !hides_guard(facts, values_in(facts, outcomes->values), op);
}

void pass_outcomes(const FunctionFacts *facts, const Ledger *ledger, Outcomes *outcomes,
                   const Op *op, bool is_outcome) {
    bits_remove_all(&outcomes->values, overwrites_of(facts, op));
    if (!is_outcome && hides_guard(facts, values_in(facts, outcomes->values), op))
        bits_remove_all(&outcomes->values, changes_of(facts, op));
    if (is_outcome) {
        bits_add_all(&outcomes->values, changes_of(facts, op));
        put_off(ledger, &outcomes->places, op);
    }
    move_paths(ledger, &outcomes->places, op);
}
