#include "effects/values.h"

#include "front/read.h"
#include "prepare/cycle.h"
#include "support/text.h"

static const Value anything = {.target = {.unknown = true}, .is_moved = true};
static Link known_links[SET_BITS];
static size_t link_count;

static const Type *owner_of(const Node *member) {
    const Node *owner = operand(member, 0);
    return pointee_of(owner) ? pointee_of(owner) : owner->type;
}

LinkSet link_bit(const Node *member) {
    const Type *target = innermost_element(member->type);
    if (!member->type->holds_pointers || target == member->type || target->kind != TYPE_RECORD)
        return 0;
    const Type *owner = owner_of(member);
    for (size_t bit = 0; bit < link_count; bit++) {
        if (same(known_links[bit].name, member->member->name) &&
            same(known_links[bit].owner, owner->identity))
            return set_of(bit);
    }
    if (link_count == SET_BITS) return set_of(SET_BITS);
    known_links[link_count] =
        (Link){lasting_string(member->member->name), lasting_string(owner->identity),
               contains_string(target->pointees, innermost_element(owner)->identity)};
    return set_of(link_count++);
}

const Link *link_at(size_t bit) { return &known_links[bit]; }

Nodes arguments_of(const Node *call) {
    if (call->kind == NODE_VARIABLE) return (Nodes){0};
    const size_t first = call->kind == NODE_CALL ? 1 : 0;
    return (Nodes){.items = call->operands.items + first, .count = call->operands.count - first};
}

static bool is_array_part(const Node *lvalue) {
    return (lvalue->kind == NODE_SUBSCRIPT || is_operator(lvalue, NODE_UNARY, "*")) &&
           operand(lvalue, 0)->type->kind == TYPE_ARRAY;
}

static bool lies_in_union(const Node *lvalue) {
    lvalue = without_parentheses(lvalue);
    if (is_array_part(lvalue)) return lies_in_union(operand(lvalue, 0));
    if (lvalue->kind != NODE_MEMBER) return false;
    for (const Member *member = lvalue->member; member; member = member->within) {
        if (member->record->is_union) return true;
    }
    return operand(lvalue, 0)->type->kind != TYPE_POINTER && lies_in_union(operand(lvalue, 0));
}

static const Node *innermost_member(const Node *lvalue) {
    lvalue = without_parentheses(lvalue);
    if (is_array_part(lvalue)) return innermost_member(operand(lvalue, 0));
    return lvalue->kind == NODE_MEMBER ? lvalue : NULL;
}

const char *slot_name(const Function *function, const Node *lvalue) {
    const Node *member = innermost_member(lvalue);
    return member && is_scalar(lvalue->type) && !lies_in_union(lvalue) &&
                   unit_of(function)->has_strict_aliasing
               ? member->member->name
               : NULL;
}

static bool goes_through_cast(const Node *lvalue) {
    lvalue = without_parentheses(lvalue);
    return lvalue->kind == NODE_CAST || (lvalue->kind != NODE_NAME && lvalue->operands.count &&
                                         goes_through_cast(operand(lvalue, 0)));
}

bool may_hide_pointer(const Function *function, const Node *lvalue) {
    const Type *type = lvalue->type;
    if (type->kind == TYPE_POINTER || named_symbol(lvalue)) return false;
    if (lies_in_union(lvalue) || type->may_alias || !unit_of(function)->has_strict_aliasing)
        return true;
    return !innermost_member(lvalue) &&
           (type->size == 1 || !is_scalar(type) || goes_through_cast(lvalue));
}

static Value in_slots(Slots slots, const char *member) {
    Value value = {0};
    EACH (slot, slots) {
        if (!member || !slot.member || same(member, slot.member))
            value = either_value(value, slot.value);
    }
    return value;
}

Value held_in(const Function *function, Regions regions, const char *member) {
    const Activation *activation = function->activation;
    Value value = {.target = {.far = regions.near | regions.far,
                              .globals = regions.globals,
                              .unknown = regions.unknown || regions.own & activation->escaped}};
    for (size_t i = 0; i < SET_BITS && regions.own >> i; i++) {
        if (regions.own & set_of(i))
            value = either_value(value, in_slots(activation->objects[i], member));
    }
    return value;
}

Regions reached_from(const Function *function, Regions regions) {
    Regions reached = held_in(function, regions, NULL).target;
    while (widen_regions(&reached, held_in(function, reached, NULL).target)) continue;
    return reached;
}

static Value without_target(Value value) { return (Value){.depends_on = value.depends_on}; }

static Value moved(Value pointer) {
    pointer.is_moved = true;
    return pointer;
}

// The pointer decides where; the other operand only matters to it.
static Value pointer_arithmetic(const Function *function, const Node *node) {
    Value value = {0};
    EACH (side, node->operands) {
        const Value part = value_of(function, side);
        value = either_value(value, pointee_of(side) ? part : without_target(part));
    }
    return moved(value);
}

static Value address_of_variable(const Symbol *variable) {
    if (variable->kind != SYMBOL_LOCAL) return (Value){.target.globals = true};
    return (Value){.target.own = object_of(variable)};
}

Value address_of(const Function *function, const Node *lvalue) {
    lvalue = without_parentheses(lvalue);
    if (lvalue->kind == NODE_STRING || lvalue->kind == NODE_FUNCTION_NAME ||
        lvalue->type->kind == TYPE_FUNCTION)
        return (Value){0}; // nothing writes these
    if (lvalue->kind == NODE_CHOICE) {
        Value address = {0};
        EACH (choice, lvalue->operands)
            address = either_value(address, address_of(function, choice));
        return address;
    }
    if (!is_lvalue(lvalue)) return anything;
    if (lvalue->kind == NODE_NAME || lvalue->kind == NODE_COMPOUND_LITERAL)
        return address_of_variable(lvalue->symbol);
    const Node *base = operand(lvalue, 0);
    if (lvalue->kind == NODE_SUBSCRIPT && (pointee_of(base) || pointee_of(operand(lvalue, 1))))
        return pointer_arithmetic(function, lvalue);
    return pointee_of(base) ? value_of(function, base) : address_of(function, base);
}

static Value loaded_from(const Function *function, const Node *lvalue) {
    const Symbol *variable = enclosing_variable(lvalue);
    const char *member = slot_name(function, lvalue);
    if (variable && is_register(variable)) {
        if (!variable->facts) return anything;
        Value held = in_slots(*variable->facts->slots, member);
        // A count from a start that was looked up goes over a range of its own.
        if (variable->facts->is_stepped && variable->facts->definition)
            held.depends_on.scattered_parameters = held.depends_on.scattered_loops = 0;
        return held;
    }
    const Value address = address_of(function, lvalue);
    Value value = held_in(function, address.target, member);
    value.links |=
        address.links | (innermost_member(lvalue) ? link_bit(innermost_member(lvalue)) : 0);
    value.depends_on = either_dependence(value.depends_on, lvalue->type->holds_pointers
                                                               ? address.depends_on
                                                               : scattered(address.depends_on));
    // An atomic number may be a ticket, but a pointer that is merely loaded leads to one place.
    if (lvalue->type->is_atomic && !pointee_of(lvalue)) value.depends_on.varies = true;
    return value;
}

Value parameter_value(Call call, size_t index) {
    const Nodes arguments = arguments_of(call.node);
    Value value = {0};
    switch (call.callee.given) {
    case GIVEN_ARGUMENTS:
        for (size_t i = index; i < arguments.count && set_of(i) == set_of(index); i++)
            value = either_value(value, value_of(call.caller, arguments.items[i]));
        return value;
    case GIVEN_ELEMENTS:
        for (size_t i = 0; i < arguments.count && i < 2; i++)
            value = either_value(value, value_of(call.caller, arguments.items[i]));
        return moved(value);
    case GIVEN_VARIABLE: return address_of_variable(call.node->symbol);
    case GIVEN_ANYTHING: break;
    }
    return (Value){.target.unknown = true, .depends_on.varies = true};
}

static Dependence dependence_of_argument(Call call, Value argument) {
    // What a struct that is passed by its address holds matters as much as the address.
    const Value held = held_in(call.caller, (Regions){.own = argument.target.own}, NULL);
    Dependence dependence = either_dependence(argument.depends_on, held.depends_on);
    // A number that is looked up and recursed on names a child, as a pointer would.
    if (call.caller->cycle && is_recursive_call(call.caller, call.node))
        dependence.scattered_parameters = dependence.scattered_loops = 0;
    return dependence;
}

Value value_at_call(Call call, Value in_callee) {
    const Regions from = in_callee.target;
    Value value = in_callee;
    value.target = (Regions){.own = from.fresh ? call.node->call->object : 0,
                             .globals = from.globals,
                             .unknown = from.unknown};
    value.depends_on = (Dependence){.varies = in_callee.depends_on.varies};
    const size_t given = call.callee.given == GIVEN_ARGUMENTS ? arguments_of(call.node).count : 2;
    const ParameterSet passed = given < SET_BITS ? set_of(given) - 1 : ~(ParameterSet)0;
    const ParameterSet used = (from.near | from.far | in_callee.depends_on.parameters) &
                              (call.callee.given == GIVEN_ANYTHING ? ~(ParameterSet)0 : passed);
    for (size_t i = 0; i < SET_BITS && used >> i; i++) {
        const ParameterSet parameter = set_of(i);
        if (!(used & parameter)) continue;
        const Value argument = parameter_value(call, i);
        if (from.near & parameter) {
            widen_regions(&value.target, argument.target);
            value.is_moved = value.is_moved || argument.is_moved;
        }
        if (from.far & parameter) {
            widen_regions(&value.target, reached_from(call.caller, argument.target));
            value.links |= held_in(call.caller, argument.target, NULL).links;
        }
        if ((from.near | from.far) & parameter) value.links |= argument.links;
        if (!(in_callee.depends_on.parameters & parameter)) continue;
        const Dependence dependence = dependence_of_argument(call, argument);
        value.depends_on = either_dependence(value.depends_on,
                                             in_callee.depends_on.scattered_parameters & parameter
                                                 ? scattered(dependence)
                                                 : dependence);
    }
    return value;
}

Regions regions_at_call(Call call, Regions in_callee) {
    return value_at_call(call, (Value){.target = in_callee}).target;
}

Dependence dependence_at_call(Call call, Dependence in_callee) {
    return value_at_call(call, (Value){.depends_on = in_callee}).depends_on;
}

static Value of_operands(const Function *function, const Node *node, size_t first) {
    Value value = {0};
    for (size_t i = first; i < node->operands.count; i++)
        value = either_value(value, value_of(function, operand(node, i)));
    return value;
}

// An integer in a union's initialiser may be read back as a pointer.
static bool may_forge_pointer(const Node *list) {
    EACH (member, list->operands) {
        long long constant = 1;
        if (member->kind == NODE_INITIALISERS
                ? may_forge_pointer(member)
                : !value_type(member->type)->holds_pointers &&
                      !(constant_value(member, &constant) && !constant))
            return true;
    }
    return false;
}

static Value of_list(const Function *function, const Node *list) {
    Value value = of_operands(function, list, 0);
    if (list->type->holds_union && may_forge_pointer(list)) value.target.unknown = true;
    return value;
}

static Value of_arithmetic(const Function *function, const Node *node) {
    if (is_operator(node, NODE_BINARY, ",")) return value_of(function, operand(node, 1));
    if (node->type->kind == TYPE_POINTER) return pointer_arithmetic(function, node);
    Value value = of_operands(function, node, 0);
    // A long shift takes the high bits of a hash.
    const bool is_hash = is_operator(node, NODE_BINARY, ">>") && operand(node, 1)->is_constant &&
                         operand(node, 1)->value >= 16;
    if (is_hash || is_operator(node, NODE_BINARY, "% &"))
        value.depends_on = scattered(value.depends_on);
    return value;
}

static Value of_choice(const Function *function, const Node *node) {
    const Value arms = of_operands(function, node, node->operands.count == 3 ? 1 : 0);
    // Choosing between two places that sibling calls share does not give each its own.
    if (node->type->kind == TYPE_POINTER) return arms;
    return either_value(arms, without_target(value_of(function, operand(node, 0))));
}

// What a value becomes when it is converted to `type`.
static Value converted(Value value, const Node *node, const Type *type) {
    long long constant = 1;
    if (node->type->kind == TYPE_FLOATING && type->kind == TYPE_INTEGER)
        value.depends_on = scattered(value.depends_on);
    if (!type->holds_pointers) return without_target(value);
    if (pointee_of(node) || node->type->holds_pointers || node->type->kind == TYPE_FUNCTION ||
        (constant_value(node, &constant) && !constant))
        return value;
    return either_value(value, anything);
}

static Value unconverted(const Function *function, const Node *node) {
    if (node->is_constant) return (Value){0};
    if (node->type->kind == TYPE_FUNCTION) return (Value){0};
    if (node->type->kind == TYPE_ARRAY && node->kind != NODE_INITIALISERS)
        return moved(address_of(function, node));
    if (is_lvalue(node)) return loaded_from(function, node);
    if (is_operator(node, NODE_UNARY, "&")) return moved(address_of(function, operand(node, 0)));
    if (node->call) {
        const Callee callee = node->call->callees.items[0];
        return value_at_call((Call){function, node, callee}, callee.summary->result);
    }
    switch (node->kind) {
    case NODE_CONSTANT:
    case NODE_SIZEOF:
    case NODE_LABEL_ADDRESS: return (Value){0};
    case NODE_PARENTHESES:
    case NODE_UNARY:
    case NODE_CHOICE:
    case NODE_MEMBER: return of_operands(function, node, 0);
    case NODE_STEP: return moved(of_operands(function, node, 0));
    case NODE_ASSIGNMENT:
        if (same(node->spelling, "=")) return value_of(function, operand(node, 1));
        return of_arithmetic(function, node);
    case NODE_BINARY: return of_arithmetic(function, node);
    case NODE_CONDITIONAL: return of_choice(function, node);
    case NODE_CAST:
        return converted(value_of(function, operand(node, 0)), operand(node, 0), node->type);
    case NODE_INITIALISERS: return of_list(function, node);
    case NODE_STATEMENT_EXPRESSION: {
        const Node *last = operand(node, 0);
        while (!is_expression(last) && last->operands.count) last = LAST(last->operands);
        return is_expression(last) ? value_of(function, last) : anything;
    }
    default: return anything;
    }
}

Value value_of(const Function *function, const Node *expression) {
    Value value = unconverted(function, expression);
    // A designated member has no type of its own.
    if (expression->kind == NODE_INITIALISERS) return value;
    if (!pointee_of(expression) && !expression->type->holds_pointers) value = without_target(value);
    return expression->converted_type->kind == TYPE_POINTER ||
                   expression->type->kind == TYPE_FLOATING
               ? converted(value, expression, expression->converted_type)
               : value;
}
