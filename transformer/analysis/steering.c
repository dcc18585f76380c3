#include "analysis/steering.h"

#include "analysis/control.h"
#include "effects/values.h"
#include "support/arena.h"

// Where the cycle's own calls follow one another, they are enough to keep every worker busy.
static void mark_side_calls(const Graph *graph, OpSteering *found) {
    Bits after_call = {0};
    EACH (site, graph->sites) bits_add_all(&after_call, reachable_after(site->op));
    EACH (site, graph->sites) {
        if (bits_has(after_call, site->op->number) || graph->function->cycle->mode == MODE_LOOPS)
            return;
    }
    EACH (op, graph->ops) {
        const bool may_be = op->node && op->kind != OP_RETURN && bits_has(after_call, op->number);
        const Nodes nodes = may_be ? evaluated_nodes(op->node) : (Nodes){0};
        EACH (node, nodes) {
            if (calls_other_cycle(graph->function, node)) found[op->number].is_side_call = true;
        }
    }
}

static void mark_leading_to_calls(const Graph *graph, OpSteering *found) {
    Ops leading = {0};
    EACH (op, graph->ops) {
        found[op->number].leads_to_call = op->kind == OP_CALL || found[op->number].is_side_call;
        if (found[op->number].leads_to_call) PUSH(leading, op);
    }
    EACH (op, leading) {
        EACH (before, op->predecessors) {
            if (!found[before->number].leads_to_call) PUSH(leading, before);
            found[before->number].leads_to_call = true;
        }
    }
}

// Calls on the two sides of this are no siblings.
static bool is_barrier(const Op *op) {
    return op->kind == OP_SYNC || (op->successors.count == 1 &&
                                   hb_for_around(op->successors.items[0]) != hb_for_around(op));
}

static void mark_guards(const Graph *graph, OpSteering *found) {
    const Bits *controlled = find_controlled(graph);
    EACH (op, graph->ops) {
        found[op->number].controlled = controlled[op->number];
        Bits seen = {0};
        Ops reached = {0};
        PUSH(reached, op);
        EACH (from, reached) {
            EACH (next, from->successors) {
                if (!bits_has(controlled[op->number], next->number) || bits_has(seen, next->number))
                    continue;
                bits_add(&seen, next->number);
                if (next->kind == OP_CALL) found[op->number].is_guard = true;
                if (next->kind != OP_CALL && !is_barrier(next)) PUSH(reached, next);
            }
        }
    }
}

// What becomes of each value, from the start of an operation on.
typedef struct {
    Bits may_steer, may_serve_else, may_not_steer;
} Fate;

static Fate fate_after(const FunctionFacts *facts, const Op *op, const Fate *fates) {
    Fate after = {0};
    EACH (successor, op->successors) {
        bits_add_all(&after.may_steer, fates[successor->number].may_steer);
        bits_add_all(&after.may_serve_else, fates[successor->number].may_serve_else);
        bits_add_all(&after.may_not_steer, fates[successor->number].may_not_steer);
    }
    for (size_t i = 0; !op->successors.count && i < facts->dataflow->values.count; i++)
        bits_add(&after.may_not_steer, i);
    return after;
}

static void remove_sure_uses(Bits *values, const Node *node) {
    if (node->kind == NODE_NAME && node->symbol->storage == STORAGE_VALUE)
        bits_remove(values, node->symbol->number);
    const bool is_conditional =
        node->kind == NODE_CONDITIONAL || is_operator(node, NODE_BINARY, "&& ||");
    EACH (part, node->operands) {
        if (!is_expression(node) || (is_conditional && part_index)) break;
        remove_sure_uses(values, part);
    }
}

// As `p`, `!p`, `p != end` and `p->next` are, where the pointer alone decides.
static bool is_plain_test(const Node *test) {
    test = without_parentheses(test);
    if (is_operator(test, NODE_UNARY, "!")) return is_plain_test(operand(test, 0));
    if (is_operator(test, NODE_BINARY, "&& ||")) return is_plain_test(operand(test, 0));
    return test->kind != NODE_BINARY || is_one_of(test->spelling, "== != < <= > >=");
}

static Fate fate_before(const FunctionFacts *facts, const Op *op, const OpSteering *found,
                        Fate fate) {
    const Bits changes = changes_of(facts, op);
    const bool is_direct = op->kind == OP_CALL || found->is_guard;
    const bool is_needed = is_direct || bits_meet(changes, fate.may_steer);
    const bool is_surely_needed = is_direct || !bits_meet(changes, fate.may_not_steer);
    const bool serves_else =
        !found->steers || (op->kind != OP_CALL && bits_meet(changes, fate.may_serve_else));
    if (overwritten_by(op)) {
        bits_remove(&fate.may_steer, overwritten_by(op)->number);
        bits_remove(&fate.may_serve_else, overwritten_by(op)->number);
    }
    bits_add_all(&fate.may_not_steer, changes);
    if (found->steers && is_needed) bits_add_all(&fate.may_steer, uses_of(facts, op));
    if (found->steers && is_surely_needed && op->node &&
        (!found->is_guard || is_plain_test(op->node))) {
        const bool stores = op->kind == OP_DO && overwritten_by(op);
        remove_sure_uses(&fate.may_not_steer, stores ? operand(op->node, 1) : op->node);
    }
    if (serves_else) bits_add_all(&fate.may_serve_else, uses_of(facts, op));
    if (is_barrier(op)) {
        bits_add_all(&fate.may_serve_else, live_at(facts, op));
        bits_add_all(&fate.may_not_steer, live_at(facts, op));
    }
    return fate;
}

static const Fate *find_fates(const FunctionFacts *facts, const OpSteering *found) {
    const Ops ops = facts->graph->ops;
    Fate *fates = NEW_ARRAY(Fate, ops.count);
    for (bool grew = true; grew;) {
        grew = false;
        for (size_t i = ops.count; i--;) {
            const Fate fate =
                fate_before(facts, ops.items[i], &found[i], fate_after(facts, ops.items[i], fates));
            grew = bits_add_all(&fates[i].may_steer, fate.may_steer) || grew;
            grew = bits_add_all(&fates[i].may_serve_else, fate.may_serve_else) || grew;
            grew = bits_add_all(&fates[i].may_not_steer, fate.may_not_steer) || grew;
        }
    }
    return fates;
}

// As `next = n->next` does, and `total += n->weight` does not.
static bool may_compute_argument(const FunctionFacts *facts, const Op *op) {
    const Effects *effects = effects_of(facts, op);
    const Symbols changed = values_in(facts, changes_of(facts, op));
    if (op->successors.count != 1 || changed.count != 1 || writes_memory(effects->accesses))
        return false;
    const Type *type = changed.items[0]->type;
    const bool only_loads =
        op->kind == OP_DO && overwritten_by(op) && is_lvalue(operand(op->node, 1));
    return !effects->accesses.count || type->kind == TYPE_POINTER ||
           (is_scalar(type) &&
            (only_loads || !bits_meet(uses_of(facts, op), changes_of(facts, op))));
}

// An operation is part of a guard or an argument if the one value that it sets goes into one and
// nowhere else. A pointer may serve other ends too, if it is sure to go into one. All that might be
// such are tried, and those that fail are struck off.
static void mark_steering(const FunctionFacts *facts, OpSteering *found) {
    EACH (op, facts->graph->ops) {
        found[op->number].steers =
            op->kind == OP_CALL || found[op->number].is_guard || may_compute_argument(facts, op);
    }
    for (bool struck = true; struck;) {
        struck = false;
        const Fate *fates = find_fates(facts, found);
        EACH (op, facts->graph->ops) {
            OpSteering *own = &found[op->number];
            if (!own->steers || op->kind == OP_CALL || own->is_guard) continue;
            const Fate fate = fates[op->successors.items[0]->number];
            const Bits value = changes_of(facts, op);
            const bool may_serve_two =
                !effects_of(facts, op)->accesses.count ||
                (values_in(facts, value).items[0]->type->kind == TYPE_POINTER &&
                 !bits_meet(value, fate.may_not_steer));
            own->steers = bits_meet(value, fate.may_steer) &&
                          (may_serve_two || !bits_meet(value, fate.may_serve_else));
            struck = struck || !own->steers;
        }
    }
}

// +1 or -1 if all that `op` does is move a variable that way, by a constant; else 0.
static int direction_of(const Op *op, const Symbol **variable) {
    const Node *node = op->kind == OP_DO ? without_parentheses(op->node) : NULL;
    long long amount = 1;
    if (!node || (node->kind != NODE_STEP && !(is_operator(node, NODE_ASSIGNMENT, "+= -=") &&
                                               constant_value(operand(node, 1), &amount))))
        return 0;
    *variable = named_symbol(operand(node, 0));
    if (!*variable || (*variable)->storage != STORAGE_VALUE || amount <= 0 ||
        amount > LARGEST_STRIDE)
        return 0;
    const Type *type = (*variable)->type;
    if (type->kind != TYPE_POINTER && (type->kind != TYPE_INTEGER || type->size < sizeof(int)))
        return 0;
    return node->spelling[0] == '+' ? 1 : -1;
}

static void mark_counters(const Graph *graph, OpSteering *found) {
    Bits up = {0};
    Bits down = {0};
    const Symbol *variable = NULL;
    EACH (op, graph->ops) {
        const int direction = direction_of(op, &variable);
        if (direction) bits_add(direction > 0 ? &up : &down, variable->number);
    }
    EACH (op, graph->ops) {
        if (direction_of(op, &variable) &&
            bits_has(up, variable->number) != bits_has(down, variable->number))
            found[op->number].counter = variable;
    }
}

static LinkSet links_named(Node *code, Symbols *variables) {
    LinkSet links = 0;
    const Nodes nodes = evaluated_nodes(code);
    EACH (node, nodes) {
        if (node->kind == NODE_MEMBER) links |= link_bit(node);
        if (node->kind == NODE_NAME && !contains_symbol(*variables, node->symbol))
            PUSH(*variables, node->symbol);
    }
    return links;
}

static LinkSet descents_in(const Function *function) {
    LinkSet links = 0;
    Symbols variables = {0};
    EACH (node, function->nodes) {
        if (!is_recursive_call(function, node)) continue;
        links |= links_named(node, &variables);
        EACH (argument, node->operands) {
            const Value value = value_of(function, argument);
            links |= value.links | held_in(function, value.target, NULL).links;
        }
    }
    EACH (variable, variables) {
        if (variable->kind != SYMBOL_LOCAL || !variable->type->holds_pointers) continue;
        EACH (node, function->nodes) {
            if (variable_set_by(node) == variable) links |= links_named(node, &variables);
        }
    }
    return links;
}

const Steering *find_steering(const FunctionFacts *facts) {
    const Graph *graph = facts->graph;
    OpSteering *found = NEW_ARRAY(OpSteering, graph->ops.count);
    Steering *steering = NEW(Steering);
    steering->ops = found;
    mark_side_calls(graph, found);
    mark_leading_to_calls(graph, found);
    mark_guards(graph, found);
    mark_steering(facts, found);
    mark_counters(graph, found);
    EACH (function, graph->function->cycle->functions) steering->descents |= descents_in(function);
    return steering;
}
