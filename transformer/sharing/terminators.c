#include "sharing/terminators.h"

#include "effects/variables.h"
#include "sharing/invariants.h"
#include "sharing/positions.h"
#include "sharing/restoring.h"

static bool is_invariant(const Cycle *cycle, Node *count) {
    const Invariants invariants = find_invariants(cycle);
    const Nodes nodes = evaluated_nodes(count);
    EACH (node, nodes) {
        bool is_fixed = node->kind != NODE_NAME || !node->symbol->parameter_number;
        EACH (names, invariants) is_fixed = is_fixed || contains_symbol(names, node->symbol);
        if (!is_fixed) return false;
    }
    return true;
}

static bool changes(Node *code, const Node *value) {
    const Nodes nodes = evaluated_nodes(code);
    EACH (node, nodes) {
        if (assigned_variable(node) && mentions(value, assigned_variable(node))) return true;
    }
    return false;
}

// Whether `value` is `wanted` there: as written, by a test around it, or as a helper's argument.
static bool stands_for(Position at, const Node *value, const Node *wanted) {
    if (same_expression(value, wanted)) return true;
    for (; at.spot->parent; at = around(at)) {
        const Spot *choice = at.spot->parent;
        if (choice->node->kind != NODE_IF || at.spot->index != 1) continue;
        const Node *test = without_parentheses(operand(choice->node, 0));
        if (!is_operator(test, NODE_BINARY, "== >=") || changes(at.spot->node, value)) continue;
        EACH (side, test->operands) {
            if (same_expression(side, value) && (!side_index || same(test->spelling, "==")) &&
                stands_for(around(at), operand(test, !side_index), wanted))
                return true;
        }
    }
    const Symbol *named = named_symbol(value);
    const Position call = around(at);
    return named && is_fixed_parameter(named) && call.spot &&
           called_function(call.spot->node) == at.spot->function &&
           named->parameter_number < call.spot->node->operands.count &&
           stands_for(call, operand(call.spot->node, named->parameter_number), wanted);
}

bool stores_at_count(const Flow *flow, const Annotation *declared, const Route *workspace) {
    if (flow->cycle->mode != MODE_SEARCH || !is_invariant(flow->cycle, declared->count))
        return false;
    const Touches writes = writes_to(flow, workspace);
    EACH (write, writes) {
        const Position at = {write.instance, write.spot};
        const Node *place = write.spot->node;
        if (place->kind == NODE_SUBSCRIPT && stands_for(at, operand(place, 0), declared->subject) &&
            stands_for(at, operand(place, 1), declared->count))
            return true;
    }
    return false;
}
