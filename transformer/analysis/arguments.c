#include "analysis/arguments.h"

#include "effects/resemblance.h"
#include "effects/values.h"
#include "support/arena.h"

typedef enum { FORM_WALK, FORM_LOOKED_UP, FORM_BRANCH, FORM_DIVISION } Form;

const Bits *find_unchanged_since(const FunctionFacts *facts, const Op *start) {
    Bits *unchanged = NEW_ARRAY(Bits, facts->graph->ops.count);
    Bits seen = {0};
    Bits after = {0};
    LIST(const Op *) grown = {0};
    PUSH(grown, start);
    EACH (op, grown) {
        bits_assign(&after, unchanged[op->number]);
        for (size_t i = 0; !op_index && i < facts->dataflow->values.count; i++) bits_add(&after, i);
        bits_remove_all(&after, changes_of(facts, op));
        EACH (successor, op->successors) {
            if (bits_add_all(&unchanged[successor->number], after) ||
                !bits_has(seen, successor->number))
                PUSH(grown, successor);
            bits_add(&seen, successor->number);
        }
    }
    return unchanged;
}

static bool is_unchanged(const FunctionFacts *facts, const Node *argument, Bits unchanged) {
    const Effects effects = expression_effects(facts->graph->function, argument);
    EACH (variable, effects.uses) {
        const bool is_value =
            variable->storage == STORAGE_VALUE || variable->storage == STORAGE_INDIRECT;
        if (!is_value || bits_has(unchanged, variable->number)) continue;
        // It may have been set again, to the same.
        const Node *definition = lasting_definition(variable);
        if (!definition || value_of(facts->graph->function, definition).depends_on.varies ||
            !is_unchanged(facts, definition, unchanged))
            return false;
    }
    return true;
}

static bool counts_loop_around(const FunctionFacts *facts, const Op *call, const Symbol *variable) {
    EACH (op, facts->graph->ops) {
        if (op->loop && is_inside(call, op->loop) && variable->storage == STORAGE_VALUE &&
            bits_has(changes_of(facts, op), variable->number))
            return true;
    }
    return false;
}

static bool is_power_of_two(const Node *node) {
    return is_operator(node, NODE_BINARY, "<<") && without_parentheses(operand(node, 0))->has_value;
}

static Form form_of_term(const FunctionFacts *facts, const Op *call, const Node *node, int depth) {
    node = without_parentheses(node);
    if (node->is_constant) return FORM_WALK;
    if (is_operator(node, NODE_BINARY, "/ >>") || is_power_of_two(node)) return FORM_DIVISION;
    const Symbol *variable = named_symbol(node);
    if (variable && is_register(variable) && !is_fixed_parameter(variable)) {
        const Node *definition = is_assigned_once(variable) ? variable->facts->definition : NULL;
        if (definition && depth) return form_of_term(facts, call, definition, depth - 1);
        // What a loop or a helper has worked out is taken for a pivot.
        const bool is_walked = counts_loop_around(facts, call, variable) ||
                               (variable->parameter_number && variable->facts->is_stepped);
        return is_walked ? FORM_WALK : FORM_DIVISION;
    }
    if (node->kind == NODE_CALL || (variable && object_of(variable))) return FORM_DIVISION;
    if (!variable && is_lvalue(node) && node->type->kind != TYPE_ARRAY) return FORM_LOOKED_UP;
    const Node *addressed = is_operator(node, NODE_UNARY, "&") ? operand(node, 0) : node;
    Form form = FORM_WALK;
    EACH (part, without_parentheses(addressed)->operands) {
        const Form own = form_of_term(facts, call, part, depth);
        if (own > form) form = own;
    }
    return form;
}

static const Symbol *own_parameter(const Op *call, size_t index) {
    const Symbols parameters = call->site->caller->parameters;
    return index < parameters.count ? parameters.items[index] : NULL;
}

static Form form_of(const FunctionFacts *facts, const Op *call, size_t index) {
    const Node *argument = operand(call->node, index + 1);
    if (argument->type->kind != TYPE_INTEGER && !argument->type->element) return FORM_LOOKED_UP;
    const Form form = form_of_term(facts, call, argument, 4);
    const Symbol *parameter = own_parameter(call, index);
    if (!parameter || argument->type->element) return form;
    const long long multiple = multiple_of(index_of(argument, READING_LIKELY), parameter);
    if (multiple > 1) return FORM_BRANCH;
    if (is_operator(without_parentheses(argument), NODE_BINARY, "|") &&
        multiple_of(index_of(operand(without_parentheses(argument), 0), READING_LIKELY),
                    parameter) > 1)
        return FORM_BRANCH;
    // A step may be of any size, as in `sum + weights[i]`.
    return form == FORM_LOOKED_UP && multiple ? FORM_WALK : form;
}

static bool is_fraction(const FunctionFacts *facts, const Op *call, size_t index) {
    const Node *argument = operand(call->node, index + 1);
    return argument->type->kind == TYPE_INTEGER && form_of(facts, call, index) == FORM_DIVISION &&
           value_of(facts->graph->function, argument).depends_on.parameters == set_of(index);
}

static bool is_passed_on(const Function *caller, const Node *a, const Node *b) {
    const Value values[] = {value_of(caller, a), value_of(caller, b)};
    const Regions pointer = {.near = values[0].target.near};
    return is_single(pointer.near) && covers_regions(pointer, values[0].target) &&
           values[1].target.near && covers_regions(pointer, values[1].target) &&
           !values[0].is_moved && !values[1].is_moved;
}

// Whether both are worked out from one thing that is no parameter, as from a pivot.
static bool share_pivot(const Node *a, Node *b) {
    const Symbol *variable = named_symbol(a);
    const bool is_pivot = variable ? variable->kind == SYMBOL_LOCAL && !variable->parameter_number
                                   : is_operator(a, NODE_BINARY, "/ >>");
    const Nodes parts = is_pivot ? evaluated_nodes(b) : (Nodes){0};
    EACH (part, parts) {
        if (same_expression(a, part)) return true;
    }
    EACH (part, a->operands) {
        if (share_pivot(part, b)) return true;
    }
    return false;
}

static bool holds_power_of_two(Node *argument) {
    Index index = index_of(argument, READING_LIKELY);
    const Path path = argument->type->element ? pointee_path(argument, READING_LIKELY) : (Path){0};
    if (path.steps.count) index = LAST(path.steps).index;
    EACH (term, index.terms) {
        if (is_power_of_two(term.factor)) return true;
    }
    return false;
}

// A division in an argument may as well turn a cell's number into its row. A real split shows in
// two places: as the end of one call's range, and the start of the other's.
static bool splits_range(const Op *call, const Op *other) {
    const Nodes first = arguments_of(call->node);
    const Nodes second = arguments_of(other->node);
    size_t bounds_found = 0;
    EACH (argument, first) {
        EACH (beside, second) {
            if (argument_index != beside_index && share_pivot(argument, beside)) return true;
            if (argument_index != beside_index) continue;
            if (holds_power_of_two(argument) || holds_power_of_two(beside)) return true;
            // As after Hoare's partition, in `sort(low, j); sort(i, high);`.
            const Symbol *names[] = {named_symbol(argument), named_symbol(beside)};
            bounds_found +=
                names[0] && names[1] && !names[0]->parameter_number != !names[1]->parameter_number;
        }
    }
    return bounds_found > 1 && call->site->caller->graph->sites.count == 2;
}

// The argument as so many times the caller's own, plus a constant; else 0.
static long long scale_of(const Op *call, size_t index) {
    const Node *argument = operand(call->node, index + 1);
    const Symbol *parameter = own_parameter(call, index);
    if (!parameter || !is_fixed_parameter(parameter)) return 0;
    if (argument->type->element) {
        const Path path = pointee_path(argument, READING_LIKELY);
        return path.root == parameter && path.steps.count == 1 &&
               is_constant_index(LAST(path.steps).index);
    }
    const Index sum = index_of(argument, READING_LIKELY);
    return sum.terms.count == 1 ? multiple_of(sum, parameter) : 0;
}

static void add_routes(const Function *function, const Op *call, const Op *other,
                       Relation *relation) {
    LinkSet parting = 0;
    bool takes_head = false; // as in `f(a, 1); f(a + 1, n - 1);`
    for (size_t i = 0; i + 1 < call->node->operands.count && operand(other->node, i + 1); i++) {
        const Node *pair[] = {operand(call->node, i + 1), operand(other->node, i + 1)};
        const long long scales[] = {scale_of(call, i), scale_of(other, i)};
        if (scales[0] == 1 && scales[1] == 1) relation->strides |= set_of(i);
        // `2 * v` and `3 * v + 1` number no tree.
        if (scales[0] && scales[1] && scales[0] != scales[1]) relation->branches &= ~set_of(i);
        takes_head = takes_head || (pair[0]->is_constant && scales[1]) ||
                     (pair[1]->is_constant && scales[0]);
        *(relation->same & set_of(i) ? &relation->common_links : &parting) |=
            value_of(function, pair[0]).links | value_of(function, pair[1]).links;
    }
    if (takes_head) relation->strides = 0;
    relation->common_links &= parting ? ~parting : 0;
}

static void add_forms(const FunctionFacts *facts, const Op *call, const Op *other,
                      Relation *relation) {
    const Function *function = facts->graph->function;
    const size_t count = call->site->callee->parameters.count;
    for (size_t i = 0; i < count; i++) {
        const Node *argument = uncast(operand(call->node, i + 1));
        if (argument->has_value && !argument->value && i < SET_BITS - 1 &&
            call->site->callee->parameters.items[i]->type->kind == TYPE_POINTER)
            relation->nulls |= set_of(i);
        const bool is_in_both = i < other->site->callee->parameters.count;
        const Form forms[] = {form_of(facts, call, i),
                              form_of(facts, is_in_both ? other : call, i)};
        if (forms[0] == FORM_DIVISION || forms[1] == FORM_DIVISION) relation->divides |= set_of(i);
        if (forms[0] == FORM_BRANCH && forms[1] == FORM_BRANCH) relation->branches |= set_of(i);
        if (forms[0] == FORM_WALK && forms[1] == FORM_WALK) relation->walks |= set_of(i);
        if (is_in_both && is_fraction(facts, call, i) && is_fraction(facts, other, i))
            relation->sizes |= set_of(i);
    }
    if (!relation->sizes && !splits_range(call, other)) relation->divides = 0;
    // A step by a size that shrinks, as in `f(x + half, half / 2)`, divides too.
    for (size_t i = 0; i < count && i < other->site->callee->parameters.count; i++) {
        const Dependence step =
            either_dependence(value_of(function, operand(call->node, i + 1)).depends_on,
                              value_of(function, operand(other->node, i + 1)).depends_on);
        if (!(relation->walks & set_of(i) && step.parameters & relation->sizes)) continue;
        relation->walks &= ~set_of(i);
        relation->divides |= set_of(i);
    }
}

Relation relate_arguments(const FunctionFacts *facts, const Op *call, const Op *other,
                          Bits unchanged) {
    const Function *callees[] = {call->site->callee, other->site->callee};
    Relation relation = {0};
    EACH (parameter, callees[0]->parameters) {
        const Node *argument = operand(call->node, parameter_index + 1);
        EACH (counterpart, callees[1]->parameters) {
            const Node *beside = operand(other->node, counterpart_index + 1);
            const bool corresponds =
                counterpart_index == parameter_index ||
                (callees[0] != callees[1] && same(parameter->name, counterpart->name));
            if (corresponds && is_passed_on(facts->graph->function, argument, beside))
                relation.passed_on |= set_of(parameter_index);
            if ((!corresponds && !parameter->type->holds_pointers) ||
                !seem_equal(argument, beside) || !is_unchanged(facts, argument, unchanged))
                continue;
            *(corresponds ? &relation.same : &relation.crossed) |= set_of(parameter_index);
        }
    }
    add_forms(facts, call, other, &relation);
    add_routes(facts->graph->function, call, other, &relation);
    return relation;
}

static ObjectSet locals_inside(const Function *function, const Loop *loop) {
    ObjectSet inside = 0;
    EACH (local, function->locals) {
        if (range_contains(LAST(loop->node->operands)->range, local->scope))
            inside |= object_of(local);
    }
    return inside;
}

Relation relate_iterations(const FunctionFacts *facts, const Op *call, const Loop *hb_for) {
    const Function *function = facts->graph->function;
    Relation relation = {0};
    const Nodes arguments = arguments_of(call->node);
    EACH (argument, arguments) {
        const Value value = value_of(function, argument);
        if (is_passed_on(function, argument, argument))
            relation.passed_on |= set_of(argument_index);
        if (!(value.depends_on.loops & loop_bit(function, hb_for->node)) &&
            !value.depends_on.varies && !(value.target.own & locals_inside(function, hb_for)))
            relation.same |= set_of(argument_index);
    }
    add_forms(facts, call, call, &relation);
    return relation;
}
