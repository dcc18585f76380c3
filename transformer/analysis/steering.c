#include "analysis/steering.h"

#include "support/arena.h"

static void mark_leading_to_calls(const FunctionFacts *facts, OpSteering *found) {
    Ops leading = {0};
    EACH (op, facts->graph->ops) {
        found[op->number].leads_to_call = op->kind == OP_CALL;
        if (leads_to_call(facts, op)) PUSH(leading, op);
    }
    EACH (op, leading) {
        EACH (before, op->predecessors) {
            if (!leads_to_call(facts, before)) PUSH(leading, before);
            found[before->number].leads_to_call = true;
        }
    }
}

static bool is_guard(const FunctionFacts *facts, const Op *op) {
    return leads_to_call(facts, op) && (op->kind == OP_BRANCH || op->kind == OP_SWITCH);
}

static void mark_steering(const FunctionFacts *facts, OpSteering *found) {
    Bits *needed_at = NEW_ARRAY(Bits, facts->graph->ops.count);
    Bits needed = {0};
    for (bool grew = true; grew;) {
        grew = false;
        for (size_t i = facts->graph->ops.count; i--;) {
            const Op *op = facts->graph->ops.items[i];
            bits_clear(&needed);
            EACH (successor, op->successors) bits_add_all(&needed, needed_at[successor->number]);
            const bool is_needed = op->kind == OP_CALL || is_guard(facts, op) ||
                                   bits_meet(changes_of(facts, op), needed);
            // The user's promise covers its reads only if they serve nothing else.
            found[op->number].steers =
                is_needed && (op->kind == OP_CALL || is_guard(facts, op) ||
                              values_in(facts, changes_of(facts, op)).count == 1);
            if (overwritten_by(op)) bits_remove(&needed, overwritten_by(op)->number);
            if (is_needed) bits_add_all(&needed, uses_of(facts, op));
            grew = bits_add_all(&needed_at[op->number], needed) || grew;
        }
    }
}

// +1 or -1 if `node` moves the integer or pointer `variable` by a constant; else 0.
static int direction_of(const Node *node, const Symbol *variable) {
    node = without_parentheses(node);
    if (is_operator(node, NODE_BINARY, ",")) {
        return direction_of(operand(node, 0), variable) + direction_of(operand(node, 1), variable);
    }
    if (!assigned_variable(node) || named_symbol(operand(node, 0)) != variable) return 0;
    long long amount = 1;
    if (node->kind != NODE_STEP &&
        !(is_one_of(node->spelling, "+= -=") && constant_value(operand(node, 1), &amount)))
        return 0;
    if (amount <= 0) return 0;
    return node->spelling[0] == '+' ? 1 : -1;
}

static void mark_counting(const FunctionFacts *facts, const Symbol *variable, OpSteering *found) {
    int directions[3] = {0};
    EACH (op, facts->graph->ops) {
        if (op->kind == OP_DO && bits_has(changes_of(facts, op), variable->number)) {
            const int direction = direction_of(op->node, variable);
            directions[1 + (direction > 0) - (direction < 0)]++;
        }
    }
    if (directions[0] && directions[2]) return;
    EACH (op, facts->graph->ops) {
        if (op->kind == OP_DO && bits_has(changes_of(facts, op), variable->number) &&
            direction_of(op->node, variable)) {
            bits_add(&found[op->number].advances, variable->number);
        }
    }
}

static Path new_pointee(const Op *op) {
    const Symbol *pointer = overwritten_by(op);
    if (!pointer || pointer->type->kind != TYPE_POINTER || !op->node ||
        (op->kind != OP_DO && op->kind != OP_SET))
        return (Path){0};
    return pointee_path(op->kind == OP_SET ? op->node : operand(op->node, 1));
}

// Whether the loop changes the variable, and only by counting or by following a link.
static bool only_moves_on(const FunctionFacts *facts, const Loop *loop, const Symbol *variable) {
    bool moves = false;
    EACH (op, facts->graph->ops) {
        if (!is_inside(op, loop) || !bits_has(changes_of(facts, op), variable->number) ||
            (op->kind == OP_SET && !op->node))
            continue;
        if (!bits_has(advances_of(facts, op), variable->number) && path_depth(new_pointee(op)) < 2)
            return false;
        moves = true;
    }
    return moves;
}

// A pointer walks on to something new if it is found from a variable that moves on.
static void mark_walking(const FunctionFacts *facts, const Op *op, OpSteering *found) {
    const Path path = new_pointee(op);
    if (!op->loop || !path.root || !is_linear_path(path)) return;
    const Symbols used = values_in(facts, uses_of(facts, op));
    EACH (variable, used) {
        const bool follows_link = variable == overwritten_by(op) && path_depth(path) > 1;
        if (path_mentions(path, variable) &&
            (follows_link || only_moves_on(facts, op->loop, variable))) {
            bits_add(&found[op->number].advances, overwritten_by(op)->number);
        }
    }
}

static void add_fields(Node *expression, Strings *fields, Symbols *variables) {
    const Nodes nodes = evaluated_nodes(expression);
    EACH (node, nodes) {
        if (node->kind == NODE_MEMBER && !contains_string(*fields, node->field))
            PUSH(*fields, node->field);
        if (node->kind == NODE_NAME && !contains_symbol(*variables, node->symbol))
            PUSH(*variables, node->symbol);
    }
}

static void add_descents(const Function *function, Strings *fields) {
    Symbols variables = {0};
    EACH (node, function->nodes) {
        if (is_recursive_call(function, node)) add_fields(node, fields, &variables);
    }
    EACH (variable, variables) {
        EACH (node, function->nodes) {
            const bool is_set = node->kind == NODE_VARIABLE ? node->symbol == variable
                                                            : assigned_variable(node) == variable;
            if (is_set && variable->kind == SYMBOL_LOCAL && variable->type->holds_pointers)
                add_fields(node, fields, &variables);
        }
    }
}

const Steering *find_steering(const FunctionFacts *facts) {
    const Graph *graph = facts->graph;
    OpSteering *found = NEW_ARRAY(OpSteering, graph->ops.count);
    Steering *steering = NEW(Steering);
    steering->ops = found;
    FunctionFacts so_far = *facts;
    so_far.steering = steering;

    mark_leading_to_calls(&so_far, found);
    mark_steering(&so_far, found);
    if (graph->loops.count) {
        EACH (value, so_far.dataflow->values) mark_counting(&so_far, value, found);
        EACH (op, graph->ops) mark_walking(&so_far, op, found);
    }
    EACH (function, graph->function->cycle->functions) add_descents(function, &steering->descents);
    return steering;
}
