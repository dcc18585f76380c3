#include "effects/variables.h"

#include "support/arena.h"
#include "support/text.h"

typedef struct {
    Function *function;
    size_t position;
    size_t last_label;
    ObjectSet lasting;
} Survey;

ObjectSet new_object(Activation *activation) { return set_of(activation->object_count++); }

VariableFacts *facts_of_variable(Symbol *variable) {
    if (variable->facts) return variable->facts;
    variable->facts = NEW(VariableFacts);
    variable->facts->slots = NEW(Slots);
    return variable->facts;
}

ObjectSet object_of(const Symbol *variable) {
    return variable->facts ? variable->facts->object : 0;
}

ObjectSet objects_held_by(const Symbol *variable) {
    ObjectSet held = 0;
    if (!variable->facts) return held;
    EACH (slot, *variable->facts->slots) held |= slot.value.target.own;
    return held;
}

bool is_register(const Symbol *variable) {
    return variable->kind == SYMBOL_LOCAL && !object_of(variable);
}

bool is_constant_global(const Symbol *variable) {
    if (!variable || variable->kind != SYMBOL_GLOBAL) return false;
    const Type *type = variable->type;
    while (type->kind == TYPE_ARRAY && !type->is_const) type = type->element;
    return type->is_const;
}

bool is_assigned_once(const Symbol *variable) {
    return is_register(variable) && variable->facts && variable->facts->assigned_at.count == 1;
}

bool is_fixed_parameter(const Symbol *variable) {
    return variable->parameter_number && is_assigned_once(variable);
}

static bool changes_within(const Node *expression, const VariableFacts *scope) {
    if (expression->kind == NODE_NAME && expression->symbol->facts) {
        EACH (position, expression->symbol->facts->assigned_at) {
            if (position > scope->declared_at && position <= scope->scope_end) return true;
        }
    }
    EACH (part, expression->operands) {
        if (changes_within(part, scope)) return true;
    }
    return false;
}

const Node *lasting_definition(const Symbol *variable) {
    const VariableFacts *facts = variable->facts;
    return is_assigned_once(variable) && facts->is_declared_with_value &&
                   !mentions(facts->definition, variable) &&
                   !changes_within(facts->definition, facts)
               ? facts->definition
               : NULL;
}

static void add_places(Node *node, Nodes *places) {
    if (node->kind == NODE_PARENTHESES || node->kind == NODE_CHOICE) {
        EACH (choice, node->operands) add_places(choice, places);
    } else if (is_lvalue(node)) {
        PUSH(*places, node);
    }
}

Nodes assigned_places(const Node *node) {
    Nodes places = {0};
    if (node->kind == NODE_ASSIGNMENT || node->kind == NODE_STEP)
        add_places(operand(node, 0), &places);
    // Any operand of an asm statement may be an output, and va_arg moves its list on.
    if (node->kind == NODE_ASM || is_operator(node, NODE_BUILTIN, "__builtin_va_arg")) {
        EACH (part, node->operands) {
            if (node->kind != NODE_ASM || enclosing_variable(part)) add_places(part, &places);
        }
    }
    return places;
}

LoopSet loop_bit(const Function *function, const Node *hb_for) {
    size_t earlier = 0;
    EACH (node, function->nodes) {
        if (node == hb_for) break;
        earlier += node->is_hb_for;
    }
    return set_of(earlier);
}

static void declare(Survey *survey, Symbol *variable, const Node *value) {
    Activation *activation = survey->function->activation;
    VariableFacts *facts = facts_of_variable(variable);
    facts->declared_at = survey->position;
    facts->definition = value;
    facts->is_declared_with_value = value != NULL;
    if (value || variable->parameter_number) PUSH(facts->assigned_at, survey->position);
    if (!variable->is_address_taken && !variable->has_cleanup && !is_in_memory(variable) &&
        variable->type->kind != TYPE_ARRAY)
        return;
    const size_t index = activation->object_count;
    facts->slots = &activation->objects[index < SET_BITS ? index : SET_BITS - 1];
    facts->object = new_object(activation);
    activation->locals |= facts->object;
    if (is_in_memory(variable)) survey->lasting |= facts->object;
}

static void note_assignment(const Survey *survey, const Node *node, const Node *place) {
    Symbol *variable = enclosing_variable(place);
    if (!variable || variable->kind != SYMBOL_LOCAL) return;
    VariableFacts *facts = facts_of_variable(variable);
    const bool is_whole = named_symbol(place) != NULL;
    const bool steps =
        is_whole && (node->kind == NODE_STEP || is_operator(node, NODE_ASSIGNMENT, "+= -="));
    const size_t earlier = facts->assigned_at.count;
    facts->is_stepped = steps && (earlier == 1 || facts->is_stepped);
    if (!facts->is_stepped) {
        const bool defines = !earlier && is_whole && is_operator(node, NODE_ASSIGNMENT, "=");
        facts->definition = defines ? operand(node, 1) : NULL;
    }
    PUSH(facts->assigned_at, survey->position);
}

// A jump to a label may pass the declaration by, and find the value of an earlier time.
static void end_scope(const Survey *survey, VariableFacts *facts) {
    facts->scope_end = survey->position;
    if (survey->last_label > facts->declared_at) facts->is_declared_with_value = false;
}

static void visit(Survey *survey, const Node *node) {
    survey->position++;
    if (node->kind == NODE_LABEL) survey->last_label = survey->position;
    const bool declares = node->kind == NODE_VARIABLE || node->kind == NODE_COMPOUND_LITERAL;
    if (declares && node->symbol->kind == SYMBOL_LOCAL)
        declare(survey, node->symbol, operand(node, 0));
    const Nodes places = assigned_places(node);
    EACH (place, places) note_assignment(survey, node, place);
    EACH (length, node->lengths) visit(survey, length);
    EACH (child, node->operands) visit(survey, child);
    // A declaration that is no direct child keeps the end of the function as its scope's.
    EACH (child, node->operands) {
        if (child->kind != NODE_DECLARATION || (node->kind != NODE_BLOCK && node->kind != NODE_FOR))
            continue;
        EACH (declared, child->operands) {
            if (declared->symbol && declared->symbol->facts)
                end_scope(survey, declared->symbol->facts);
        }
    }
}

void survey_variables(Function *function) {
    Activation *activation = function->activation = NEW(Activation);
    Survey survey = {.function = function};
    EACH (parameter, function->parameters) {
        declare(&survey, parameter, NULL);
        if (parameter->type->is_restrict && is_single(set_of(parameter_index)))
            activation->restricted |= set_of(parameter_index);
    }
    visit(&survey, function->body);
    EACH (node, function->nodes) {
        VariableFacts *facts = node->symbol ? node->symbol->facts : NULL;
        if (facts && !facts->scope_end) end_scope(&survey, facts);
    }
    activation->transient = activation->locals & ~survey.lasting & ~set_of(SET_BITS);
}
