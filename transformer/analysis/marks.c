#include "analysis/marks.h"

#include "analysis/control.h"
#include "analysis/steering.h"
#include "effects/alias.h"
#include "effects/values.h"

typedef struct {
    const FunctionFacts *facts;
    const Op *guard;
    const Op *op; // the guard, or one that sets a variable for it
    Access read;
} Test;

static const Member *member_at(Path path) {
    return path.steps.count ? LAST(path.steps).member : NULL;
}

static bool reads_member(const Node *node, const Member *member) {
    node = without_parentheses(node);
    const Symbol *variable = named_symbol(node);
    if (variable && is_assigned_once(variable) && variable->facts->definition &&
        !mentions(variable->facts->definition, variable))
        node = without_parentheses(variable->facts->definition);
    if (node->kind == NODE_STEP) node = without_parentheses(operand(node, 0));
    return node->member == member;
}

// As in `n->seen`, `n->height >= 0`, `n->epoch == now` or `!(n->flags & MARK)`.
static bool tests_as_flag(const Node *test, const Member *member) {
    test = without_parentheses(test);
    if (reads_member(test, member)) return true;
    long long limit = 2;
    if (is_operator(test, NODE_BINARY, "< <= > >=") && constant_value(operand(test, 1), &limit))
        return limit >= -1 && limit <= 1 && reads_member(operand(test, 0), member);
    if (!is_operator(test, NODE_UNARY, "!") && !is_operator(test, NODE_BINARY, "&& || == != &"))
        return false;
    EACH (part, test->operands) {
        if (tests_as_flag(part, member)) return true;
    }
    return false;
}

static bool is_returned(const Test *test) {
    EACH (op, test->facts->graph->ops) {
        if (op->kind != OP_RETURN || !op->node ||
            !bits_has(reachable_after(test->guard), op->number))
            continue;
        const Node *value = without_parentheses(op->node);
        const Symbol *variable = named_symbol(value);
        if (variable && test->op != test->guard && variable == overwritten_by(test->op))
            return true;
        if (!variable && is_lvalue(value) &&
            same_shape(path_of(value, READING_LIKELY), test->read.clues.path))
            return true;
    }
    return false;
}

static bool precedes_call(const FunctionFacts *facts, const Op *op) {
    EACH (successor, op->successors) {
        if (leads_to_call(facts, successor)) return true;
    }
    return false;
}

// As in `n->visits++; if (n->visits > 1) return;`.
static bool is_counted_first(const Test *test, const Op *op) {
    return op->kind == OP_DO && is_operator(without_parentheses(op->node), NODE_STEP, "++") &&
           op->next == test->op;
}

// As in `if (n->epoch >= now) return; n->epoch = now;`.
static bool stores_what_is_compared(const Test *test, const Op *op) {
    const Node *store = op->kind == OP_DO ? without_parentheses(op->node) : NULL;
    const Node *comparison = without_parentheses(test->guard->node);
    if (!store || !is_operator(store, NODE_ASSIGNMENT, "=") ||
        !is_operator(comparison, NODE_BINARY, "< <= > >="))
        return false;
    EACH (side, comparison->operands) {
        if (same_expression(side, operand(store, 1)) &&
            reads_member(operand(comparison, !side_index), member_at(test->read.path)))
            return true;
    }
    return false;
}

// Clearing a flag, or working a value over, marks nothing.
static bool sets_flag(const Test *test, const Op *op, const Access *write) {
    const Node *store = op->kind == OP_DO ? without_parentheses(op->node) : NULL;
    long long stored = 1;
    if (!store || store->kind != NODE_ASSIGNMENT)
        return op == test->op || !write->clues.is_update || is_counted_first(test, op);
    if (same(store->spelling, "|=") ||
        is_operator(without_parentheses(operand(store, 1)), NODE_BINARY, "|"))
        return true;
    EACH (read, effects_of(test->facts, op)->accesses) {
        if (read.kind == ACCESS_READ && member_at(read.path) == member_at(write->path))
            return false;
    }
    return !constant_value(operand(store, 1), &stored) || stored;
}

static bool sets_to_one(const Op *op) {
    const Node *store = op->kind == OP_DO ? without_parentheses(op->node) : NULL;
    return store && is_operator(store, NODE_ASSIGNMENT, "=") &&
           operand(store, 1)->kind == NODE_CONSTANT && operand(store, 1)->value == 1;
}

static bool is_in_helper(const Op *op, const Access *access) {
    const Nodes nodes = op->node ? evaluated_nodes(op->node) : (Nodes){0};
    EACH (node, nodes) {
        if (same_location(node->location, access->clues.location)) return false;
    }
    return true;
}

// As opposed to a member of an array's element.
static bool is_member_of_node(Path path) {
    for (size_t i = path.steps.count; i--;) {
        const Step step = path.steps.items[i];
        if (!is_constant_index(step.index) && path.root) return false;
        if (step.kind == STEP_POINTER) break;
    }
    return member_at(path) != NULL;
}

static bool passes_through(Path path, const Member *member) {
    EACH (step, path.steps) {
        if (member && step.member == member) return true;
    }
    return false;
}

// The test then sees this call's own store, unless it looks at a neighbour.
static bool is_set_first(const Test *test, const Op *op, const Access *write) {
    const Symbol *root = write->clues.path.root;
    return same_shape(write->clues.path, test->read.clues.path) &&
           (!root || !is_register(root) || is_assigned_once(root)) && op != test->op &&
           !is_counted_first(test, op) && op->number < test->op->number;
}

static bool is_node_mark(const Test *test, const Op *op, const Access *write) {
    const Member *member = member_at(test->read.path);
    if (!passes_through(test->read.path, member_at(write->path)) || variable_at(write->path) ||
        (member != member_at(write->path) && write->type && write->type->kind != TYPE_RECORD))
        return false;
    if (is_returned(test) && !write->clues.is_update &&
        bits_has(reachable_after(test->guard), op->number) &&
        tests_as_flag(test->guard->node, member))
        return true;
    const bool is_got = is_in_helper(test->op, &test->read) && test->read.type &&
                        test->read.type->kind == TYPE_INTEGER;
    const bool is_in_helpers = is_in_helper(test->op, &test->read) && is_in_helper(op, write);
    const bool is_flag = tests_as_flag(test->guard->node, member) || member->is_bit_field ||
                         test->read.clues.atomicity || stores_what_is_compared(test, op) ||
                         (is_got && (is_in_helpers || sets_to_one(op))) ||
                         (test->read.type && test->read.type->kind == TYPE_BOOL);
    return is_flag && !is_set_first(test, op, write) &&
           (is_in_helpers || sets_flag(test, op, write)) &&
           (precedes_call(test->facts, op) || sets_to_one(op));
}

static bool leads_to_node(const Function *function, const Access *read) {
    if (!read->type || read->type->kind != TYPE_POINTER) return false;
    EACH (parameter, function->parameters) {
        if (same_type(innermost_element(read->type), innermost_element(parameter->type)))
            return true;
    }
    return member_at(read->path) != NULL;
}

// As `n->owner = from` does.
static bool stores_parameter(const Op *op) {
    const Node *store = op->kind == OP_DO ? without_parentheses(op->node) : NULL;
    const Symbol *stored =
        store && is_operator(store, NODE_ASSIGNMENT, "=") ? named_symbol(operand(store, 1)) : NULL;
    return stored && stored->parameter_number;
}

static bool is_followed(const FunctionFacts *facts, const Member *member) {
    for (size_t bit = 0; bit < SET_BITS; bit++) {
        if (facts->steering->descents & set_of(bit) && member &&
            same(link_at(bit)->name, member->name))
            return true;
    }
    return false;
}

static void add_marks(const Test *test, Marks *marks) {
    const FunctionFacts *facts = test->facts;
    const Function *function = facts->graph->function;
    const bool is_member = is_member_of_node(test->read.clues.path) && member_at(test->read.path);
    // A child that is tested for null and replaced is no mark, but a forwarding pointer is.
    const bool may_be_child = leads_to_node(function, &test->read) && !is_returned(test);
    EACH (op, facts->graph->ops) {
        EACH (write, effects_of(facts, op)->accesses) {
            const bool is_keyed = write.clues.depends_on.scattered_parameters != 0;
            if (may_be_child && !is_keyed &&
                !(is_member && stores_parameter(op) &&
                  !is_followed(facts, member_at(test->read.path))))
                continue;
            if (write.kind != ACCESS_WRITE || write.clues.evidence != EVIDENCE_SEEN ||
                !lies_outside(write.regions) || !may_be_same_kind(function, &write, &test->read))
                continue;
            const bool is_mark = is_member
                                     ? is_node_mark(test, op, &write)
                                     : !is_member_of_node(write.clues.path) &&
                                           share_origin(write.regions, test->read.regions) &&
                                           variable_at(write.path) == variable_at(test->read.path);
            if (is_mark) PUSH(*marks, (Mark){write.clues.location, is_member, is_returned(test)});
        }
    }
}

// The variables that it tests, and those that they are worked out from without a call.
static Bits tested_by(const FunctionFacts *facts, const Op *guard) {
    Bits tested = {0};
    bits_add_all(&tested, uses_of(facts, guard));
    for (size_t i = guard->number; i--;) {
        const Op *op = facts->graph->ops.items[i];
        if (op->kind != OP_CALL && !effects_of(facts, op)->accesses.count &&
            bits_meet(changes_of(facts, op), tested))
            bits_add_all(&tested, uses_of(facts, op));
    }
    return tested;
}

static void add_tests(const FunctionFacts *facts, const Op *guard, Marks *marks) {
    const Bits tested = tested_by(facts, guard);
    EACH (op, facts->graph->ops) {
        const bool feeds = op->kind != OP_CALL && bits_meet(changes_of(facts, op), tested);
        if (op != guard && !feeds) continue;
        EACH (access, effects_of(facts, op)->accesses) {
            if (access.clues.evidence == EVIDENCE_HANDED && !access.clues.is_descriptor)
                PUSH(*marks, (Mark){.write = access.clues.location});
            if (access.kind == ACCESS_READ && access.clues.evidence == EVIDENCE_SEEN)
                add_marks(&(Test){facts, guard, op, access}, marks);
        }
    }
}

// Unlike a guard, it may stand before an HB_FOR or an HB_SYNC.
static bool decides_on_call(const FunctionFacts *facts, const Op *op) {
    EACH (site, facts->graph->sites) {
        if (site->callee && controls(facts, op, site->op)) return true;
    }
    return false;
}

Marks find_marks(CycleFacts cycle) {
    Marks marks = {0};
    EACH (facts, cycle) {
        EACH (op, facts->graph->ops) {
            if (decides_on_call(facts, op)) add_tests(facts, op, &marks);
        }
    }
    return marks;
}

const Mark *mark_set_by(Marks marks, const Access *write) {
    const Location where = write->clues.location;
    const Mark *found = NULL;
    for (size_t i = 0; i < marks.count; i++) {
        const Mark *mark = &marks.items[i];
        if (same_location(mark->write, where) && (!found || mark->is_memo)) found = mark;
    }
    return found;
}
