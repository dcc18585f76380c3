// Lifts recursive calls out of expressions. What is left is a copy of the path down to each call,
// with a temporary in the call's place; printed, it is the user's text with that one change.
#include "effects/alias.h"
#include "ir/builder.h"
#include "support/arena.h"

static Node *copy_of(const Node *node) {
    Node *copy = NEW(Node);
    *copy = *node;
    copy->operands = (Nodes){0};
    return copy;
}

// `inner`, in brackets, takes the place of `node`.
static Node *standing_for(const Node *node, Node *inner) {
    Node *brackets = copy_of(node);
    brackets->kind = NODE_PARENTHESES;
    brackets->mentions = (Nodes){0};
    brackets->replaces_text = true;
    PUSH(brackets->operands, inner);
    return brackets;
}

static Node *prefixed(const char *operator, Node * inner, const Type *type) {
    Node *node = standing_for(inner, inner);
    *node = (Node){.kind = NODE_UNARY,
                   .spelling = operator,
                   .type = type,
                   .converted_type = type,
                   .operands = node->operands,
                   .range = inner->range,
                   .location = inner->location,
                   .replaces_text = true};
    return node;
}

static Symbol *temporary_for(Builder *builder, const Node *node, const Type *type) {
    if (type->is_variably_modified) {
        refuse(builder->function, node->range.start,
               "it recurses in an expression of variably modified type",
               "make the call first, in a statement of its own");
    }
    if (shows_narrow_range(node, type)) builder->function->cycle->hides_ranges = true;
    return new_temporary(builder->function, "value", type);
}

static Node *spill(Builder *builder, Node *node) {
    // The converted type keeps a bit-field's promotion.
    const bool is_converted = is_scalar(node->type) && node->type->kind != TYPE_POINTER &&
                              is_scalar(node->converted_type) &&
                              node->converted_type->kind != TYPE_POINTER;
    const Type *type = value_type(is_converted ? node->converted_type : node->type);
    if (!type->before || type->is_variably_modified || type->kind == TYPE_VOID ||
        is_converted_to_union(builder->unit, node))
        return node;
    Symbol *temporary = temporary_for(builder, node, type);
    set(builder, temporary, node, node);
    return name_node(temporary, node);
}

static bool changes_any(const Effects *effects, Symbols variables) {
    EACH (changed, effects->changes) {
        if (contains_symbol(variables, changed)) return true;
    }
    return false;
}

// Whether evaluating `node` after `later` could differ from evaluating it before.
static bool depends_on_order(const Builder *builder, const Node *node, const Effects *later) {
    const Effects own = expression_effects(builder->function, node);
    if (own.changes.count || own.traits || writes_memory(own.accesses) ||
        changes_any(later, own.uses))
        return true;
    if (own.accesses.count && later->traits & EFFECT_SETS_ERRNO) return true;
    // A call that freed what leads to its own result's place would be wrong under most compilers.
    const bool is_address = node->replaces_text && is_operator(node, NODE_UNARY, "&");
    EACH (read, own.accesses) {
        EACH (write, later->accesses) {
            if (is_address && write.kind == ACCESS_RELEASE) continue;
            if (may_conflict(setting_of(builder->function), &read, (Drift){.state = PATH_CHANGED},
                             &write))
                return true;
        }
    }
    return false;
}

// Operands go left to right, so one that comes before a call is evaluated before it.
static Node *evaluate_before(Builder *builder, Node *node, const Effects *later, bool is_place) {
    if (node->kind == NODE_INITIALISERS || node->kind == NODE_STRING ||
        node->type->kind == TYPE_FUNCTION)
        return node;
    if (!is_place) return depends_on_order(builder, node, later) ? spill(builder, node) : node;
    if (!has_usable_address(node)) return node;
    Node *address = prefixed("&", node, pointer_to(node->type));
    if (!depends_on_order(builder, address, later)) return node;
    Node *pointer = spill(builder, address);
    if (pointer == address) return node;
    Node *place = prefixed("*", pointer, node->type);
    place->workspace = without_parentheses(node)->workspace;
    return place;
}

// With `after`, `node` is a list or a place that is used only after code with those effects.
static Node *lower_operands(Builder *builder, Node *node, const Effects *after) {
    Node *copy = copy_of(node);
    size_t split_count = 0;
    EACH (part, node->operands) split_count += part->is_split;
    EACH (part, node->operands) {
        split_count -= part->is_split;
        const size_t next = part_index + 1;
        const Nodes rest = {.items = node->operands.items + next,
                            .count = split_count ? node->operands.count - next : 0};
        Effects later = joint_effects(builder->function, rest);
        if (after) add_effects(&later, after);
        const bool precedes_call = split_count || after;
        const bool is_place = is_place_operand(node, part_index, after != NULL);
        Node *lowered = NULL;
        if (part->is_split && (part->kind == NODE_INITIALISERS ||
                               (precedes_call && is_place && is_selection(part)))) {
            lowered = lower_operands(builder, part, precedes_call ? &later : NULL);
        } else {
            lowered = lower_value(builder, part);
            if (precedes_call) lowered = evaluate_before(builder, lowered, &later, is_place);
        }
        PUSH(copy->operands, lowered);
    }
    return copy;
}

static bool is_plain(const Builder *builder, const Node *argument) {
    Effects effects = expression_effects(builder->function, argument);
    effects.traits &= ~(Traits)EFFECT_SETS_ERRNO;
    return !effects.changes.count && only_reads(&effects);
}

// Arguments with side effects get operations of their own, so that a call has only the callee's.
static void lower_call(Builder *builder, Node *node, Symbol *target) {
    Node *call = lower_operands(builder, node, NULL);
    size_t last_effect = 0;
    EACH (argument, call->operands)
        last_effect = is_plain(builder, argument) ? last_effect : argument_index;
    for (size_t i = 1; i <= last_effect; i++) {
        if (!operand(call, i)->is_constant && !operand(call, i)->replaces_text)
            call->operands.items[i] = spill(builder, operand(call, i));
    }
    Op *op = append(builder, new_op(OP_CALL, node));
    op->node = call;
    op->target = target;
    if (target) learn_assignment(builder->function, target, call);
}

static Node *lower_call_value(Builder *builder, Node *node) {
    const Function *callee = called_function(node);
    Symbol *result = new_temporary(
        builder->function, format("%s_%u", callee->name, ++builder->call_count), callee->result);
    lower_call(builder, node, result);
    return name_node(result, node);
}

static Node *lower_alloca(Builder *builder, Node *node) {
    Node *size = lower_value(builder, operand(node, 1));
    Op *op = append(builder, new_op(OP_ALLOCA, node));
    op->node = size;
    op->target = new_temporary(builder->function, "block", node->type);
    learn_assignment(builder->function, op->target, node);
    return name_node(op->target, node);
}

static bool has_split_arm(const Node *node) {
    if (is_open_choice(node)) return true;
    if (node->kind != NODE_CONDITIONAL && !is_operator(node, NODE_BINARY, "&& ||")) return false;
    return node->is_tested_apart || operand(node, 1)->is_split || LAST(node->operands)->is_split;
}

static void lower_arm(Builder *builder, Symbol *target, Node *arm) {
    if (target) {
        lower_into(builder, target, arm);
    } else {
        lower_effect(builder, arm);
    }
}

// The same selection, with 1 in place of `arm` and 0 in place of the others.
static Node *test_for_arm(const Node *choice, const Node *arm) {
    Node *test = copy_of(choice);
    test->type = test->converted_type = builtin_type(TYPE_INTEGER, "int", sizeof(int));
    test->is_split = false;
    EACH (other, choice->operands) {
        PUSH(test->operands, text_node(other == arm ? "1" : "0", test->type, other));
        LAST(test->operands)->converted_type = test->type;
    }
    return test;
}

// Each arm of the right type gets a branch, and the compiler drops all but one.
static void lower_open_choice(Builder *builder, Node *node, Symbol *target) {
    Nodes arms = {0};
    EACH (arm, node->operands) {
        if (same_type(arm->type, node->type)) PUSH(arms, arm);
    }
    Op *done = new_op(OP_NOTHING, node);
    if (!arms.count) arms = node->operands;
    EACH (arm, arms) {
        if (target && (is_lvalue(arm) || arm->type->kind == TYPE_FUNCTION)) {
            refuse(builder->function, node->range.start,
                   "it selects one of several objects of the same type, by code that must be split",
                   "select their addresses, or their values with a cast");
        }
        Op *chosen = new_op(OP_NOTHING, node);
        Op *passed = new_op(OP_NOTHING, node);
        const bool is_last = arm_index + 1 == arms.count;
        if (!is_last) lower_condition(builder, test_for_arm(node, arm), chosen, passed);
        append(builder, chosen);
        lower_arm(builder, target, arm);
        jump(builder, done);
        if (!is_last) append(builder, passed);
    }
    append(builder, done);
}

// `target` has the type of `node`; without one, the value is dropped.
static void lower_choice(Builder *builder, Node *node, Symbol *target) {
    if (is_open_choice(node)) {
        lower_open_choice(builder, node, target);
        return;
    }
    Op *if_true = new_op(OP_NOTHING, node);
    Op *if_false = new_op(OP_NOTHING, node);
    Op *done = new_op(OP_NOTHING, node);
    Node *condition = operand(node, 0);
    Node *first = operand(node, 1);
    Node *second = LAST(node->operands);
    if (node->kind == NODE_BINARY && target) {
        condition = node;
        first = text_node("1", node->type, node);
        second = text_node("0", node->type, node);
    } else if (node->kind == NODE_BINARY) {
        *(same(node->spelling, "&&") ? &second : &first) = NULL;
    } else if (node->operands.count == 2) {
        first = condition = spill(builder, lower_value(builder, condition));
    }
    lower_condition(builder, condition, if_true, if_false);
    append(builder, if_true);
    if (first) lower_arm(builder, target, first);
    jump(builder, done);
    append(builder, if_false);
    if (second) lower_arm(builder, target, second);
    append(builder, done);
}

static Node *lower_split_value(Builder *builder, Node *node) {
    if (node->type->kind == TYPE_VOID && node->kind != NODE_INITIALISERS &&
        node->kind != NODE_BUILTIN &&
        (node->kind != NODE_CALL || is_recursive_call(builder->function, node))) {
        lower_effect(builder, node);
        return text_node("((void)0)", node->type, node);
    }
    if (is_recursive_call(builder->function, node)) return lower_call_value(builder, node);
    if (is_alloca(node)) return lower_alloca(builder, node);
    if (node->kind == NODE_CHOICE && !is_open_choice(node))
        return standing_for(node, lower_value(builder, operand(node, 0)));
    if (is_operator(node, NODE_BINARY, ",")) {
        lower_effect(builder, operand(node, 0));
        return standing_for(node, lower_value(builder, operand(node, 1)));
    }
    if (node->kind == NODE_COMPOUND_LITERAL && node->symbol->is_hoisted) {
        lower_initialisation(builder, node);
        return name_node(node->symbol, node);
    }
    if (node->kind != NODE_STATEMENT_EXPRESSION && !has_split_arm(node))
        return lower_operands(builder, node, NULL);
    Symbol *result = temporary_for(builder, node, value_type(node->type));
    if (node->kind == NODE_STATEMENT_EXPRESSION) {
        lower_block(builder, operand(node, 0), result);
    } else {
        lower_choice(builder, node, result);
    }
    return name_node(result, node);
}

Node *lower_value(Builder *builder, Node *node) {
    for (size_t i = builder->kept.count; node->repeats && i--;) {
        if (builder->kept.items[i].node == node->repeats)
            return name_node(builder->kept.items[i].temporary, node);
    }
    Node *lowered = node->is_split ? lower_split_value(builder, node) : node;
    const bool is_trivial = named_symbol(lowered) || lowered->kind == NODE_CONSTANT;
    if (!node->is_kept_apart || is_trivial) return lowered;
    Node *spilled = spill(builder, lowered);
    if (spilled != lowered) PUSH(builder->kept, (KeptValue){node, spilled->symbol});
    return spilled;
}

static Node *inside_brackets(Node *node) {
    while (node->kind == NODE_PARENTHESES && node->is_split && !node->is_hb_sync)
        node = operand(node, 0);
    return node;
}

void lower_into(Builder *builder, Symbol *target, Node *value) {
    Node *inner = inside_brackets(value);
    const bool is_direct = inner->is_split && target->storage == STORAGE_VALUE &&
                           !target->type->is_volatile && same_type(target->type, inner->type) &&
                           !inner->type->has_field_width;
    if (is_direct && is_recursive_call(builder->function, inner)) {
        builder->call_count++;
        lower_call(builder, inner, target);
    } else if (is_direct && has_split_arm(inner)) {
        lower_choice(builder, inner, target);
    } else {
        Node *lowered = lower_value(builder, value);
        set(builder, target, lowered, value);
    }
}

static Symbol *whole_value_assigned(const Node *node) {
    Symbol *variable =
        is_operator(node, NODE_ASSIGNMENT, "=") ? named_symbol(operand(node, 0)) : NULL;
    return variable && variable->storage == STORAGE_VALUE ? variable : NULL;
}

void lower_effect(Builder *builder, Node *node) {
    node = inside_brackets(node);
    if (node->is_annotation) return;
    if (node->is_hb_sync) {
        append(builder, new_op(OP_SYNC, node));
    } else if (!node->is_split) {
        append(builder, new_op(OP_DO, node))->node = node;
    } else if (is_recursive_call(builder->function, node)) {
        builder->call_count++;
        lower_call(builder, node, NULL);
    } else if ((node->kind == NODE_CAST && !node->lengths.count) ||
               (node->kind == NODE_CHOICE && !is_open_choice(node)) ||
               is_operator(node, NODE_BINARY, ",")) {
        EACH (part, node->operands) lower_effect(builder, part);
    } else if (node->kind == NODE_STATEMENT_EXPRESSION) {
        lower_block(builder, operand(node, 0), NULL);
    } else if (has_split_arm(node)) {
        lower_choice(builder, node, NULL);
    } else if (whole_value_assigned(node)) {
        lower_into(builder, whole_value_assigned(node), operand(node, 1));
    } else {
        Node *rest = node->type->kind == TYPE_VOID ? lower_operands(builder, node, NULL)
                                                   : lower_value(builder, node);
        append(builder, new_op(OP_DO, node))->node = rest;
    }
}

void lower_condition(Builder *builder, Node *as_written, Op *if_true, Op *if_false) {
    Node *node = inside_brackets(as_written);
    if (node->is_split && is_operator(node, NODE_UNARY, "!") &&
        has_split_arm(inside_brackets(operand(node, 0)))) {
        lower_condition(builder, operand(node, 0), if_false, if_true);
    } else if (node->kind == NODE_BINARY && has_split_arm(node)) {
        Op *undecided = new_op(OP_NOTHING, node);
        const bool needs_both = same(node->spelling, "&&");
        lower_condition(builder, operand(node, 0), needs_both ? undecided : if_true,
                        needs_both ? if_false : undecided);
        append(builder, undecided);
        lower_condition(builder, operand(node, 1), if_true, if_false);
    } else if (node->kind == NODE_CONSTANT && node->has_value &&
               !invocation_at(builder->unit, node->range.start)) {
        jump(builder, node->value ? if_true : if_false);
    } else {
        // Brackets tell the compiler that an assignment is meant.
        Node *condition = lower_value(builder, node->kind == NODE_ASSIGNMENT ? as_written : node);
        Op *branch = append(builder, new_op(OP_BRANCH, node));
        branch->node = condition;
        branch->next = if_true;
        branch->otherwise = if_false;
    }
}

// A jump may reach the declaration again while the local lives, so its block has placed it.
static bool is_placed_earlier(const Builder *builder, const Symbol *local) {
    EACH (node, builder->function->nodes) {
        if (node->kind == NODE_LABEL && range_contains(local->scope, node->range))
            return !local->lengths.count;
    }
    return false;
}

void lower_initialisation(Builder *builder, Node *declared) {
    Symbol *variable = declared->symbol;
    EACH (length, variable->lengths)
        lower_into(builder, length, declared->lengths.items[length_index]);
    if (variable->storage == STORAGE_INDIRECT && !is_placed_earlier(builder, variable))
        append(builder, new_op(OP_PLACE, declared))->target = variable;
    if (declared->operands.count) {
        lower_into(builder, variable, operand(declared, 0));
    } else if (variable->storage == STORAGE_VALUE) {
        set(builder, variable, NULL, declared);
    }
}
