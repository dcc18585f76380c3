// Loops as branches, keeping what the overlap analysis needs to know of each.
#include "ir/builder.h"
#include "support/arena.h"

#include <string.h>

// Enough for the children of an octree.
enum { MAX_UNROLLED_TRIPS = 8 };

static bool find_stride(Loop *loop, const Node *step) {
    step = without_parentheses(step);
    long long amount = 1;
    if (step->kind != NODE_STEP && !(is_operator(step, NODE_ASSIGNMENT, "+= -=") &&
                                     constant_value(operand(step, 1), &amount))) {
        return false;
    }
    loop->index = named_symbol(operand(step, 0));
    loop->stride = step->spelling[0] == '+' ? amount : -amount;
    return loop->index && loop->index->storage == STORAGE_VALUE && amount > 0 && amount < INT32_MAX;
}

static bool is_countable(const Type *index, const Node *compared) {
    if (index->kind == TYPE_POINTER)
        return !index->is_variably_modified && index->element->size > 0;
    return index->kind == TYPE_INTEGER && !index->is_enum &&
           compared->converted_type->kind == TYPE_INTEGER &&
           compared->converted_type->size <= sizeof(long long);
}

static bool find_bound(Loop *loop, const Node *test) {
    test = without_parentheses(test);
    if (!is_operator(test, NODE_BINARY, "< <= > >= !=")) return false;
    const size_t side = named_symbol(operand(test, 0)) == loop->index ? 0 : 1;
    const bool counts_up = (test->spelling[0] == '<') == !side;
    if (named_symbol(operand(test, side)) != loop->index || operand(test, 1 - side)->is_split ||
        !is_countable(loop->index->type, operand(test, side)) ||
        (test->spelling[0] != '!' && counts_up != (loop->stride > 0))) {
        return false;
    }
    loop->bound = operand(test, 1 - side);
    loop->comparison =
        test->spelling[0] == '!' ? "!=" : format("%c%s", counts_up ? '<' : '>', test->spelling + 1);
    // The bound is printed apart from its comparison, which a macro might hold.
    return operand(test, 0)->range.end <= operand(test, 1)->range.start;
}

static bool changes(const Builder *builder, const Node *code, const Symbol *variable) {
    return contains_symbol(statement_effects(builder->function, code).changes, variable);
}

static void find_count(const Builder *builder, Loop *loop, ForParts parts) {
    const bool counts =
        parts.step && parts.condition && find_stride(loop, parts.step) &&
        find_bound(loop, parts.condition) && !changes(builder, parts.body, loop->index) &&
        (is_one_of(token_before(builder->unit, loop->bound->range.start), "< <= > >= !=") ||
         is_one_of(token_from(builder->unit, loop->bound->range.end), "< <= > >= !="));
    if (!counts) loop->index = NULL;
}

static long long constant_trips(const Loop *loop, ForParts parts) {
    long long first = 0;
    long long bound = 0;
    if (!loop->index || loop->stride != 1 || !parts.start ||
        parts.start->kind != NODE_DECLARATION || operand(parts.start, 0)->symbol != loop->index ||
        !loop->index->declaration->operands.count ||
        !constant_value(operand(loop->index->declaration, 0), &first) || first ||
        !constant_value(loop->bound, &bound)) {
        return 0;
    }
    EACH (declared, parts.start->operands) {
        if (declared_index && mentions(declared, loop->index)) return 0;
    }
    if (has_jump_target(parts.body)) return 0;
    return bound > MAX_UNROLLED_TRIPS ? 0 : bound + same(loop->comparison, "<=");
}

static void unroll(Builder *builder, const Loop *loop, ForParts parts, long long trips) {
    const Range bound = loop->bound->range;
    if (invocation_at(builder->unit, bound.start)) {
        // The count is now part of the code, so the compiler must agree on the macro's value.
        const char *check =
            format("(void)sizeof(char[(%.*s) == %lld ? 1 : -1])", (int)(bound.end - bound.start),
                   builder->unit->code + bound.start, trips - same(loop->comparison, "<="));
        lower_effect(builder, text_node(check, parts.condition->type, parts.condition));
    }
    builder->copies *= trips;
    for (long long trip = 0; trip < trips; trip++) {
        builder->continue_target = new_label("next", loop->node);
        lower_statement(builder, parts.body);
        append(builder, builder->continue_target);
        lower_effect(builder, parts.step);
    }
    builder->copies /= trips;
    builder->graph->has_unrolled_loop = true;
}

// Each iteration needs storage of its own for a local, even where it jumps past the declaration.
static void place_skippable_locals(Builder *builder, Node *body) {
    const Nodes inside = evaluated_nodes(body);
    EACH (local, builder->function->locals) {
        if (local->storage != STORAGE_INDIRECT || local->lengths.count ||
            !range_contains(body->range, local->scope))
            continue;
        bool is_skippable = false;
        EACH (node, inside) {
            is_skippable = is_skippable || ((node->kind == NODE_LABEL || node->kind == NODE_CASE) &&
                                            range_contains(local->scope, node->range));
        }
        if (is_skippable) append(builder, new_op(OP_PLACE, body))->target = local;
    }
}

static void lower_iterations(Builder *builder, Loop *loop, ForParts parts) {
    Node *node = loop->node;
    Op *head = new_label("loop", node);
    Op *body = new_label("body", node);
    loop->entry = append(builder, new_op(OP_NOTHING, node));
    loop->entry->enters_long_loop = !node->suspends;
    PUSH(builder->graph->loops, loop);
    loop->number = (unsigned)builder->graph->loops.count;
    loop->latch = builder->continue_target = new_op(OP_LATCH, node);
    loop->latch->label = "next";
    if (loop->is_hb_for) {
        loop->poll = new_op(OP_POLL, parts.body);
        loop->poll->location = node->location;
        loop->poll->label = "poll";
    }
    builder->loop = loop;

    append(builder, head);
    if (node->kind != NODE_DO && parts.condition) {
        lower_condition(builder, parts.condition, loop->poll ? loop->poll : body,
                        builder->break_target);
        loop->test = LAST(builder->graph->ops);
    }
    if (loop->poll) append(builder, loop->poll);
    append(builder, body);
    place_skippable_locals(builder, parts.body);
    EACH (local, builder->function->locals) {
        if (local->renewed_in != node) continue;
        append(builder, new_op(OP_PLACE, parts.body))->target = local;
        builder->last->copies_target = local->keeps_contents;
    }
    lower_statement(builder, parts.body);
    append(builder, loop->latch);
    if (parts.step) {
        lower_effect(builder, parts.step);
        loop->step = LAST(builder->graph->ops);
    }
    if (node->kind == NODE_DO)
        lower_condition(builder, parts.condition, head, builder->break_target);
    jump(builder, head);
    builder->loop = loop->outer;
}

static ForParts parts_of(const Builder *builder, const Node *node) {
    if (node->kind == NODE_FOR) return for_parts(builder->unit, node);
    const size_t body = node->kind == NODE_WHILE ? 1 : 0;
    return (ForParts){.condition = operand(node, 1 - body), .body = operand(node, body)};
}

void lower_loop(Builder *builder, Node *node) {
    const ForParts parts = parts_of(builder, node);
    Op *outer_break = builder->break_target;
    Op *outer_continue = builder->continue_target;
    Loop *loop = NEW(Loop);
    *loop = (Loop){.outer = builder->loop, .node = node, .is_hb_for = node->is_hb_for};
    if (parts.start) lower_statement(builder, parts.start);
    find_count(builder, loop, parts);
    builder->break_target = new_label("done", node);

    const bool may_unroll =
        builder->loop_lowering == UNROLL_SHORT_LOOPS && node->suspends && !node->is_hb_for;
    const long long trips = may_unroll ? constant_trips(loop, parts) : 0;
    if (trips > 0 && builder->copies * trips <= MAX_UNROLLED_TRIPS) {
        unroll(builder, loop, parts, trips);
    } else if (node->kind == NODE_DO && parts.condition->kind == NODE_CONSTANT &&
               parts.condition->has_value && !parts.condition->value &&
               !invocation_at(builder->unit, parts.condition->range.start)) {
        builder->continue_target = builder->break_target;
        lower_statement(builder, parts.body);
    } else {
        lower_iterations(builder, loop, parts);
    }
    append(builder, builder->break_target);
    builder->break_target = outer_break;
    builder->continue_target = outer_continue;
}
