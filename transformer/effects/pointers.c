// One rule keeps this sound: memory outside the activation, and its objects that have escaped, hold
// no pointer to an object that has not.
#include "effects/pointers.h"

#include "support/text.h"

typedef struct {
    Function *function;
    bool learnt, summary_grew;
} Flow;

static bool add_to_slots(Slots *slots, const char *member, Value value) {
    for (size_t i = 0; i < slots->count; i++) {
        Slot *slot = &slots->items[i];
        if (slot->member == member || same(slot->member, member))
            return widen_value(&slot->value, value);
    }
    PUSH(*slots, (Slot){member, value});
    return true;
}

ObjectSet with_reached(const Function *function, ObjectSet objects) {
    return objects ? objects | reached_from(function, (Regions){.own = objects}).own : 0;
}

// As the caller sees it. What has escaped may be reached in other ways too.
static Value for_caller(const Function *function, Value value) {
    if (value.target.own & function->activation->escaped) value.target.unknown = true;
    value.target.fresh = value.target.own != 0;
    value.target.own = 0;
    value.depends_on.loops = value.depends_on.scattered_loops = 0;
    return value;
}

static void store(Flow *flow, Regions place, const char *member, Value value) {
    Activation *activation = flow->function->activation;
    Summary *summary = flow->function->summary;
    for (size_t i = 0; i < SET_BITS && place.own >> i; i++) {
        if (place.own & set_of(i))
            flow->learnt |= add_to_slots(&activation->objects[i], member, value);
    }
    if (!lies_outside(place)) return;
    place.own = 0;
    value = for_caller(flow->function, value);
    value.target.fresh = false;
    flow->summary_grew |= widen_regions(&summary->written, place);
    flow->summary_grew |= widen_value(&summary->stored, value);
}

static Value assigned_value(const Function *function, const Node *node, const Node *place) {
    const bool is_known = node->kind == NODE_ASSIGNMENT || node->kind == NODE_STEP;
    Value value = is_known ? value_of(function, node) : (Value){.depends_on.varies = true};
    if (!is_known || may_hide_pointer(function, place)) value.target.unknown = true;
    return value;
}

static void assign(Flow *flow, const Node *place, Value value) {
    Symbol *variable = enclosing_variable(place);
    const char *member = slot_name(flow->function, place);
    if (variable && is_register(variable)) {
        flow->learnt |= add_to_slots(facts_of_variable(variable)->slots, member, value);
    } else {
        store(flow, address_of(flow->function, place).target, member, value);
    }
}

static void flow_through_call(Flow *flow, Call call) {
    const Summary *summary = call.callee.summary;
    EACH (slot, summary->fresh) {
        store(flow, (Regions){.own = call.node->call->object}, slot.member,
              value_at_call(call, slot.value));
    }
    if (!is_nowhere(summary->written))
        store(flow, regions_at_call(call, summary->written), NULL,
              value_at_call(call, summary->stored));
}

static void flow_to_caller(Flow *flow, Value result) {
    const Function *function = flow->function;
    Summary *summary = function->summary;
    flow->summary_grew |= widen_value(&summary->result, for_caller(function, result));
    const ObjectSet returned = with_reached(function, result.target.own);
    for (size_t i = 0; i < SET_BITS && returned >> i; i++) {
        if (!(returned & set_of(i))) continue;
        EACH (slot, function->activation->objects[i]) {
            flow->summary_grew |=
                add_to_slots(&summary->fresh, slot.member, for_caller(function, slot.value));
        }
    }
}

static bool is_number(const Type *type) {
    return !type->holds_pointers && type->kind != TYPE_BOOL && type->kind != TYPE_VOID &&
           !type->element;
}

static Regions escaping_in_call(const Function *function, const Node *node) {
    const Nodes arguments = arguments_of(node);
    Regions escaping = {0};
    EACH (callee, node->call->callees) {
        const Call call = {function, node, callee};
        widen_regions(&escaping, regions_at_call(call, callee.summary->escapes));
        for (size_t i = callee.parameter_count;
             callee.given == GIVEN_ARGUMENTS && i < arguments.count; i++)
            widen_regions(&escaping, value_of(function, arguments.items[i]).target);
    }
    return escaping;
}

// The pointers that could be rebuilt from this place's bytes.
static Regions hidden_in(const Function *function, const Node *place) {
    const Symbol *variable = enclosing_variable(place);
    if (!variable || !is_register(variable))
        return held_in(function, address_of(function, place).target, NULL).target;
    Regions held = {0};
    if (!variable->facts) return held;
    EACH (slot, *variable->facts->slots) widen_regions(&held, slot.value.target);
    return held;
}

Regions escaping_at(const Function *function, const Node *node) {
    Regions escaping = node->call ? escaping_in_call(function, node) : (Regions){0};
    // An asm statement is given the places themselves, and may write them.
    EACH (part, node->operands) {
        if (node->kind == NODE_ASM && is_lvalue(part))
            widen_regions(&escaping, address_of(function, part).target);
    }
    if (!is_expression(node)) return escaping;
    if (node->kind == NODE_ASSIGNMENT &&
        lies_outside(address_of(function, operand(node, 0)).target))
        widen_regions(&escaping, value_of(function, operand(node, 1)).target);
    if (pointee_of(node) && is_number(node->converted_type))
        widen_regions(&escaping, value_of(function, node).target);
    const bool is_temporary_array =
        node->kind == NODE_MEMBER && node->type->kind == TYPE_ARRAY && !is_lvalue(node);
    const bool is_hidden_member =
        node->kind == NODE_MEMBER && !is_lvalue(node) && may_hide_pointer(function, node);
    if ((node->kind == NODE_CAST && is_number(node->type)) || is_temporary_array ||
        is_hidden_member)
        widen_regions(&escaping, value_of(function, operand(node, 0)).target);
    if (node->kind != NODE_PARENTHESES && node->type->kind != TYPE_ARRAY &&
        (!node->type->holds_pointers || node->kind == NODE_MEMBER) && is_lvalue(node) &&
        may_hide_pointer(function, node))
        widen_regions(&escaping, hidden_in(function, node));
    return escaping;
}

static void escape(Flow *flow, Regions escaping) {
    Activation *activation = flow->function->activation;
    if (escaping.own & ~activation->escaped) flow->learnt = true;
    activation->escaped |= escaping.own;
    flow->summary_grew |= widen_regions(&flow->function->summary->escapes,
                                        (Regions){.near = escaping.near, .far = escaping.far});
}

static void flow_at(Flow *flow, const Node *node) {
    const Function *function = flow->function;
    const bool declares = node->kind == NODE_VARIABLE || node->kind == NODE_COMPOUND_LITERAL;
    if (declares && node->symbol->kind == SYMBOL_LOCAL && node->operands.count) {
        flow->learnt |= add_to_slots(facts_of_variable(node->symbol)->slots, NULL,
                                     value_of(function, operand(node, 0)));
    }
    const Nodes places = assigned_places(node);
    EACH (place, places) assign(flow, place, assigned_value(function, node, place));
    if (node->call) {
        EACH (callee, node->call->callees) flow_through_call(flow, (Call){function, node, callee});
    }
    if (node->kind == NODE_RETURN && node->operands.count)
        flow_to_caller(flow, value_of(function, operand(node, 0)));
    escape(flow, escaping_at(function, node));
}

bool propagate_pointers(Function *function) {
    Flow flow = {.function = function};
    do {
        flow.learnt = false;
        EACH (node, function->nodes) flow_at(&flow, node);
        escape(&flow, reached_from(function, (Regions){.own = function->activation->escaped}));
    } while (flow.learnt);
    return flow.summary_grew;
}

static void mark_indexes(const Function *function, Node *hb_for) {
    const Value iteration = {.depends_on.loops = loop_bit(function, hb_for)};
    EACH (part, hb_for->operands) {
        if (part == LAST(hb_for->operands)) break;
        const Nodes nodes = evaluated_nodes(part);
        EACH (node, nodes) {
            Symbol *index = assigned_variable(node);
            if (index && index->kind == SYMBOL_LOCAL)
                add_to_slots(facts_of_variable(index)->slots, NULL, iteration);
        }
    }
}

void start_pointers(Function *function) {
    EACH (parameter, function->parameters) {
        const ParameterSet itself = set_of(parameter_index);
        add_to_slots(facts_of_variable(parameter)->slots, NULL,
                     (Value){.target.near = parameter->type->holds_pointers ? itself : 0,
                             .depends_on.parameters = itself});
    }
    EACH (node, function->nodes) {
        if (node->is_hb_for) mark_indexes(function, node);
    }
}

void learn_assignment(const Function *function, Symbol *variable, const Node *value) {
    if (!variable->is_temporary) return;
    VariableFacts *facts = facts_of_variable(variable);
    facts->definition = facts->assigned_at.count ? NULL : value;
    PUSH(facts->assigned_at, 0);
    add_to_slots(facts->slots, NULL, value_of(function, value));
}

bool holds_new_block(const Symbol *variable) {
    if (!is_register(variable) || variable->parameter_number || !is_assigned_once(variable))
        return false;
    const Node *made = variable->facts->definition ? uncast(variable->facts->definition) : NULL;
    if (!made || made->kind != NODE_CALL || !made->call || made->suspends) return false;
    const Regions result = made->call->callees.items[0].summary->result.target;
    return result.fresh && !result.near && !result.far && !result.globals && !result.unknown;
}
