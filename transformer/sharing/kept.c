#include "sharing/kept.h"

#include "front/read.h"

const Node *addressed_object(const Node *pointer) {
    pointer = uncast(pointer);
    if (is_operator(pointer, NODE_BINARY, "+ -") && pointer->type->element)
        return addressed_object(operand(pointer, !operand(pointer, 0)->type->element));
    if (is_operator(pointer, NODE_UNARY, "&")) return without_parentheses(operand(pointer, 0));
    return pointer->type->kind == TYPE_ARRAY && is_lvalue(pointer) ? pointer : NULL;
}

bool is_addressed_at_file_scope(const Unit *unit, const Symbol *global) {
    EACH (token, unit->tokens) {
        const char *before = token_index ? unit->tokens.items[token_index - 1].text : "";
        if (!same(token.text, global->name) || !is_one_of(before, "= & {")) continue;
        bool is_in_function = false;
        EACH (function, unit->functions) {
            is_in_function = is_in_function || (function->is_in_main_file &&
                                                range_contains(function->range, token.range));
        }
        if (!is_in_function) return true;
    }
    return false;
}

typedef struct {
    const Flow *flow;
    const Symbol *object; // null if it has no name
    AddressMap carriers;  // the variables that may point into it, and the functions that return so
    bool has_grown;
    Keeping keeping;
} Trail;

static bool points_in(const Trail *trail, const Node *value);

static bool lies_in_object(const Trail *trail, const Node *lvalue) {
    lvalue = without_parentheses(lvalue);
    if (lvalue->kind == NODE_NAME) return lvalue->symbol == trail->object;
    if (is_operator(lvalue, NODE_MEMBER, ".")) return lies_in_object(trail, operand(lvalue, 0));
    EACH (part, lvalue->operands) {
        if (points_in(trail, part)) return true;
    }
    return false;
}

static bool points_in(const Trail *trail, const Node *value) {
    if (!is_expression(value) || !value->type->element) return false;
    const Node *object = addressed_object(value);
    if (object && lies_in_object(trail, object)) return true;
    const Function *callee = called_function(value);
    if (callee && callee->is_defined) return address_get(&trail->carriers, callee) != NULL;
    if (is_lvalue(value))
        return named_symbol(value) && address_get(&trail->carriers, named_symbol(value));
    EACH (part, value->operands) {
        if (points_in(trail, part)) return true;
    }
    return false;
}

static void add_carrier(Trail *trail, const void *carrier) {
    trail->has_grown = address_add(&trail->carriers, carrier) || trail->has_grown;
}

static Routes targets_of(const Flow *flow, const Function *function, const Symbol *parameter) {
    EACH (place, body_of(flow, function)->instances.items[0]->locals) {
        if (place->root->variable == parameter) return place->holds;
    }
    return (Routes){0};
}

// `node` has such a pointer as the operand at `index`.
static void follow_use(Trail *trail, const Function *function, const Node *node, size_t index) {
    const bool is_followed = body_of(trail->flow, function) != NULL;
    Function *callee = called_function(node);
    const bool is_store = is_operator(node, NODE_ASSIGNMENT, "=") && index;
    if (is_store || node->kind == NODE_VARIABLE || node->kind == NODE_INITIALISERS) {
        const Symbol *variable = is_store ? named_symbol(operand(node, 0)) : node->symbol;
        if (variable && variable->kind == SYMBOL_LOCAL) {
            add_carrier(trail, variable);
        } else if (!is_followed && !(variable && address_get(&trail->carriers, variable))) {
            trail->keeping.is_stored = true;
        }
    } else if (node->kind == NODE_RETURN) {
        add_carrier(trail, function);
    } else if (callee && callee->is_defined && !callee->is_system) {
        read_body(callee);
        if (index > callee->parameters.count) return;
        const Symbol *parameter = callee->parameters.items[index - 1];
        add_carrier(trail, parameter);
        if (callee->cycle == trail->flow->cycle && !is_followed)
            add_routes(&trail->keeping.passed_as, targets_of(trail->flow, callee, parameter));
    }
}

Keeping keeping_of(const Flow *flow, const Symbol *variable, bool is_target) {
    const Unit *unit = flow->cycle->unit;
    Trail trail = {flow, is_target ? NULL : variable, .has_grown = true};
    if (is_target) add_carrier(&trail, variable);
    trail.keeping.is_stored =
        !is_target && variable->kind == SYMBOL_GLOBAL && is_addressed_at_file_scope(unit, variable);
    while (trail.has_grown) {
        trail.has_grown = false;
        EACH (function, unit->functions) {
            if (function->is_system) continue;
            read_body(function);
            EACH (node, function->nodes) {
                EACH (part, node->operands) {
                    if (points_in(&trail, part)) follow_use(&trail, function, node, part_index);
                }
            }
        }
    }
    return trail.keeping;
}

static void add_keeping_of_argument(const Flow *flow, const Node *argument, Keeping *all) {
    const Node *object = addressed_object(argument);
    const Symbol *variable = object ? enclosing_variable(object) : named_symbol(uncast(argument));
    // The other members of a struct would be taken for it.
    if (!variable || (object && object->kind == NODE_MEMBER)) return;
    const Keeping own = keeping_of(flow, variable, !object);
    all->is_stored = all->is_stored || own.is_stored;
    add_routes(&all->passed_as, own.passed_as);
}

Keeping keeping_of_arguments(const Flow *flow, const Route *target) {
    Keeping all = {0};
    EACH (caller, flow->cycle->unit->functions) {
        if (caller->is_system || body_of(flow, caller)) continue;
        read_body(caller);
        EACH (call, caller->nodes) {
            const Function *callee = called_function(call);
            if (!callee || callee->cycle != flow->cycle) continue;
            EACH (parameter, callee->parameters) {
                const Node *argument = operand(call, parameter_index + 1);
                if (argument && contains_route(targets_of(flow, callee, parameter), target))
                    add_keeping_of_argument(flow, argument, &all);
            }
        }
    }
    return all;
}
