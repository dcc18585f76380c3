#include "effects/origins.h"

#include "effects/effects.h"
#include "support/text.h"

Origins parameter_origin(size_t index) {
    return ORIGIN_BIT(index < PARAMETER_ORIGINS ? index : PARAMETER_ORIGINS - 1);
}

static Value either(Value a, Value b) {
    return (Value){a.points_into | b.points_into, a.reaches | b.reaches,
                   a.depends_on | b.depends_on};
}

static Value held_by(const Symbol *variable) {
    if (variable->kind == SYMBOL_GLOBAL) return (Value){ORIGIN_GLOBAL, ORIGIN_GLOBAL, 0};
    return (Value){variable->points_into, variable->reaches, variable->depends_on};
}

static Value moved(Value pointer) {
    if (!(pointer.points_into & ORIGIN_NEAR)) return pointer;
    return either(pointer, (Value){ORIGIN_OFFSET, ORIGIN_OFFSET, 0});
}

static Value part_of_object(Value address) {
    address.points_into |= address.points_into ? ORIGIN_INSIDE : 0;
    return address;
}

// Of a subscript or of pointer arithmetic, the pointer decides where; the rest only matters to it.
static Value pointer_arithmetic(const Node *node) {
    Value value = {0};
    EACH (side, node->operands) {
        const Value part = value_of(side);
        const bool is_pointer = side->type->kind == TYPE_POINTER || side->type->kind == TYPE_ARRAY;
        value = either(value, is_pointer ? part : (Value){.depends_on = part.depends_on});
        if (side->type->kind == TYPE_POINTER) value = moved(value);
    }
    return value;
}

Value address_of(const Node *lvalue) {
    lvalue = without_parentheses(lvalue);
    if (lvalue->kind == NODE_NAME || lvalue->kind == NODE_COMPOUND_LITERAL) {
        const Symbol *variable = lvalue->symbol;
        Value held = held_by(variable);
        if (lvalue->kind == NODE_COMPOUND_LITERAL) held = value_of(operand(lvalue, 0));
        return (Value){variable->kind == SYMBOL_GLOBAL ? ORIGIN_GLOBAL : variable->own_origin,
                       held.points_into | held.reaches, held.depends_on};
    }
    if (lvalue->kind == NODE_SUBSCRIPT) return pointer_arithmetic(lvalue);
    if (!lvalue->operands.count) return (Value){0};
    const bool follows_pointer =
        is_operator(lvalue, NODE_MEMBER, "->") || is_operator(lvalue, NODE_UNARY, "*");
    return follows_pointer || !is_lvalue(lvalue) ? value_of(operand(lvalue, 0))
                                                 : address_of(operand(lvalue, 0));
}

static Value loaded_from(const Node *lvalue) {
    const Value address = address_of(lvalue);
    const Symbol *variable = enclosing_variable(lvalue);
    Value value = {address.reaches, address.reaches, address.depends_on};
    if (variable && variable->declaration != lvalue)
        value.points_into = held_by(variable).points_into;
    if (variable && variable->declaration != lvalue) value.reaches = held_by(variable).reaches;
    if (lvalue->type->is_atomic) value.depends_on |= ORIGIN_VARYING;
    return lvalue->type->holds_pointers ? value : (Value){.depends_on = value.depends_on};
}

Origins objects_at_call(Origins in_callee, const Node *call) {
    Origins objects = in_callee & (ORIGIN_GLOBAL | ORIGIN_FRESH | ORIGIN_OFFSET | ORIGIN_INSIDE);
    for (size_t i = 1; i < call->operands.count; i++) {
        if (!(in_callee & parameter_origin(i - 1))) continue;
        const Value argument = value_of(operand(call, i));
        if (in_callee & ORIGIN_NEAR) objects |= argument.points_into;
        if (in_callee & ORIGIN_FAR) objects |= argument.reaches;
    }
    return objects;
}

Origins dependences_at_call(Origins in_callee, const Node *call) {
    Origins dependences = in_callee & ~ORIGIN_OBJECTS;
    for (size_t i = 1; i < call->operands.count; i++) {
        if (in_callee & parameter_origin(i - 1))
            dependences |= value_of(operand(call, i)).depends_on;
    }
    return dependences;
}

static Value returned_by(const Node *call) {
    const Summary *summary = call->summary;
    Value value = {.depends_on = dependences_at_call(summary->result.depends_on, call)};
    if (call->type->holds_pointers) {
        value.points_into = objects_at_call(summary->result.points_into, call);
        value.reaches = objects_at_call(summary->result.reaches, call);
    }
    return value;
}

static Value combined(const Node *node) {
    Value value = {0};
    EACH (part, node->operands) value = either(value, value_of(part));
    if (node->kind == NODE_BUILTIN) value.depends_on |= ORIGIN_VARYING;
    const bool is_made_up =
        node->type->kind == TYPE_POINTER && !value.points_into &&
        (node->kind == NODE_BUILTIN || (node->kind == NODE_CAST && value.depends_on));
    if (is_made_up)
        value.points_into = value.reaches =
            ORIGIN_PARAMETERS | ORIGIN_GLOBAL | ORIGIN_NEAR | ORIGIN_FAR;
    return value;
}

Value value_of(const Node *expression) {
    const Node *node = without_parentheses(expression);
    if (node->has_value) return (Value){0};
    if (is_lvalue(node))
        return node->type->kind == TYPE_ARRAY ? part_of_object(address_of(node))
                                              : loaded_from(node);
    if (is_operator(node, NODE_UNARY, "&")) return part_of_object(address_of(operand(node, 0)));
    if (node->kind == NODE_CALL) return returned_by(node);
    if (is_operator(node, NODE_BINARY, "+ -") && node->type->kind == TYPE_POINTER)
        return pointer_arithmetic(node);
    if (node->kind == NODE_CONDITIONAL && node->operands.count == 3) {
        // Choosing between two places that sibling calls share does not give each its own.
        const Value choice = {.depends_on = node->type->kind == TYPE_POINTER
                                                ? 0
                                                : value_of(operand(node, 0)).depends_on};
        return either(choice, either(value_of(operand(node, 1)), value_of(operand(node, 2))));
    }
    if (node->kind == NODE_BLOCK)
        return node->operands.count ? value_of(LAST(node->operands)) : (Value){0};
    return combined(node);
}

static bool widen(Origins *known, Origins more) {
    const Origins before = *known;
    *known |= more;
    return *known != before;
}

static bool flow_into(Symbol *variable, Value value) {
    if (!variable || variable->kind != SYMBOL_LOCAL) return false;
    const bool points = widen(&variable->points_into, value.points_into);
    const bool reaches = widen(&variable->reaches, value.reaches);
    return widen(&variable->depends_on, value.depends_on) || points || reaches;
}

// What is stored through a pointer can be reached from the variable that the path starts at.
static bool flow_along(Path path, Value value) {
    if (!path_depth(path)) return flow_into(path.root, value);
    return flow_into(path.root, (Value){.reaches = value.points_into | value.reaches});
}

// What a callee stores may end up in anything that it writes.
static bool flow_through_call(const Node *call, Summary *caller) {
    Origins written = 0;
    EACH (access, call->summary->accesses) written |= access.is_write ? access.origins : 0;
    const Origins stored = objects_at_call(call->summary->stored, call);
    bool learnt = widen(&caller->stored, stored);
    for (size_t i = 1; i < call->operands.count; i++) {
        if (!(written & parameter_origin(i - 1)) ||
            !value_type(operand(call, i)->type)->holds_pointers)
            continue;
        Value others = {stored, stored, call->summary->result.depends_on & ORIGIN_VARYING};
        for (size_t j = 1; j < call->operands.count; j++) {
            if (j != i) others.depends_on |= value_of(operand(call, j)).depends_on;
        }
        learnt = flow_along(pointee_path(operand(call, i)), others) || learnt;
    }
    return learnt;
}

static bool flow_through_assignment(const Node *node, Summary *summary) {
    Symbol *variable = assigned_variable(node);
    const Node *place = operand(node, 0);
    const bool is_plain = same(node->spelling, "=");
    Value value = node->kind == NODE_STEP ? (Value){0} : value_of(operand(node, 1));
    if (!is_plain && place->type->kind == TYPE_POINTER)
        value = either((Value){.depends_on = value.depends_on}, moved(value_of(place)));
    if (variable && variable->kind == SYMBOL_LOCAL) return flow_into(variable, value);
    const bool is_new = widen(&summary->stored, value.points_into | value.reaches);
    return flow_along(path_of(place), value) || is_new;
}

static bool flow_at(const Node *node, Summary *summary) {
    Value *result = &summary->result;
    switch (node->kind) {
    case NODE_VARIABLE:
        return node->operands.count && flow_into(node->symbol, value_of(operand(node, 0)));
    case NODE_STEP:
    case NODE_ASSIGNMENT: return flow_through_assignment(node, summary);
    case NODE_CALL: return flow_through_call(node, summary);
    case NODE_RETURN: {
        if (!node->operands.count) return false;
        const Value before = *result;
        *result = either(before, value_of(operand(node, 0)));
        return before.points_into != result->points_into || before.reaches != result->reaches ||
               before.depends_on != result->depends_on;
    }
    default: return false;
    }
}

bool propagate_origins(Function *function) {
    bool learnt = false;
    EACH (node, function->nodes) learnt = flow_at(node, function->summary) || learnt;
    return learnt;
}

static void count_assignment(Symbol *variable, const Node *value) {
    if (!variable) return;
    variable->assignment_count++;
    variable->assigned_value = value;
}

static void mark_indexes(Node *hb_for) {
    EACH (part, hb_for->operands) {
        if (part == LAST(hb_for->operands)) break;
        const Nodes nodes = evaluated_nodes(part);
        EACH (node, nodes) {
            Symbol *index = node->kind == NODE_VARIABLE ? NULL : assigned_variable(node);
            if (!index) continue;
            index->is_loop_index = true;
            index->depends_on |= ORIGIN_ITERATION;
        }
    }
}

void start_origins(Function *function) {
    size_t locals = 0;
    EACH (parameter, function->parameters) {
        const Origins origin = parameter_origin(parameter_index);
        parameter->depends_on = origin;
        parameter->own_origin = ORIGIN_BIT(PARAMETER_ORIGINS + locals++ % LOCAL_ORIGINS);
        count_assignment(parameter, NULL);
        if (!parameter->type->holds_pointers) continue;
        parameter->points_into = origin | ORIGIN_NEAR;
        parameter->reaches = origin | ORIGIN_FAR;
    }
    EACH (node, function->nodes) {
        if (node->kind == NODE_VARIABLE || node->kind == NODE_COMPOUND_LITERAL) {
            node->symbol->own_origin = ORIGIN_BIT(PARAMETER_ORIGINS + locals % LOCAL_ORIGINS);
            locals += node->symbol->is_address_taken || node->symbol->type->kind == TYPE_ARRAY;
            if (node->operands.count) count_assignment(node->symbol, operand(node, 0));
        }
        const bool is_plain =
            is_operator(node, NODE_ASSIGNMENT, "=") && named_symbol(operand(node, 0));
        count_assignment(assigned_variable(node), is_plain ? operand(node, 1) : NULL);
        if (node->is_hb_for) mark_indexes(node);
    }
}

void learn_assignment(Symbol *variable, const Node *value) {
    if (!variable->is_temporary) return;
    count_assignment(variable, value);
    flow_into(variable, value_of(value));
}
