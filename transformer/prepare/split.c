// Marks the nodes that lowering must take apart: those that hold a recursive call, a jump that
// leaves them, or something that may exist only once. All the rest keeps the user's own text.
#include "prepare/cycle.h"

// What a node holds that is bound by something outside it.
typedef enum {
    HOLDS_BREAK = 1,
    HOLDS_CONTINUE = 2,
    HOLDS_CASE = 4,
    HOLDS_RETURN = 8,
    HOLDS_FIXTURE = 16, // a call, a label, a static or a type: nothing can enclose it
} Holding;

static bool starts_with_macro(const Unit *unit, const Node *node, const char *name) {
    const Range *invocation = invocation_at(unit, node->range.start);
    return invocation && same(token_from(unit, invocation->start), name);
}

static unsigned held_by_itself(const Function *function, const Node *node) {
    switch (node->kind) {
    case NODE_BREAK: return HOLDS_BREAK;
    case NODE_CONTINUE: return HOLDS_CONTINUE;
    case NODE_CASE: return HOLDS_CASE;
    case NODE_ATTRIBUTED: // a fallthrough, which is valid only in its switch
        return node->operands.count && operand(node, 0)->kind == NODE_EMPTY ? HOLDS_CASE : 0;
    case NODE_RETURN: return HOLDS_RETURN;
    case NODE_LABEL:
    case NODE_GOTO:
    case NODE_COMPUTED_GOTO: return HOLDS_FIXTURE;
    case NODE_DECLARED_NAME: return node->symbol->kind == SYMBOL_FUNCTION ? 0 : HOLDS_FIXTURE;
    case NODE_VARIABLE:
        return node->symbol->kind == SYMBOL_GLOBAL && !node->symbol->is_extern ? HOLDS_FIXTURE : 0;
    case NODE_CALL: return is_recursive_call(function, node) || is_alloca(node) ? HOLDS_FIXTURE : 0;
    default: return 0;
    }
}

static const Node *find_label(Nodes nodes, NodeKind kind, const char *label) {
    EACH (node, nodes) {
        if (node->kind == kind && same(node->spelling, label)) return node;
    }
    return NULL;
}

static const Node *find_break(const Node *node) {
    if (node->kind == NODE_BREAK) return node;
    if (is_loop(node)) return NULL;
    if (node->kind == NODE_SWITCH) return find_break(operand(node, 0));
    EACH (child, node->operands) {
        const Node *found = find_break(child);
        if (found) return found;
    }
    return NULL;
}

static void refuse_exit(Function *function, const Node *exit, const char *word) {
    refuse(function, exit->range.start,
           format("'%s' leaves an HB_FOR, whose iterations must all run", word),
           "use 'continue' and a flag, or a plain 'for'");
}

static void check_hb_for(Function *function, Node *loop) {
    const Nodes inside = evaluated_nodes(loop);
    if (find_break(LAST(loop->operands)))
        refuse_exit(function, find_break(LAST(loop->operands)), "break");
    EACH (node, inside) {
        if (node->kind == NODE_RETURN) refuse_exit(function, node, "return");
        if (node->kind == NODE_COMPUTED_GOTO ||
            (node->kind == NODE_GOTO && !find_label(inside, NODE_LABEL, node->spelling))) {
            refuse_exit(function, node, "goto");
        }
    }
    EACH (node, function->nodes) {
        if (node->kind == NODE_GOTO && !range_contains(loop->range, node->range) &&
            find_label(inside, NODE_LABEL, node->spelling)) {
            refuse(function, node->range.start, "'goto' enters an HB_FOR", "use a plain 'for'");
        }
    }
}

static Symbols outer_locals_changed(Node *code, const Node *hb_for) {
    Symbols changed = {0};
    const Nodes nodes = evaluated_nodes(code);
    EACH (node, nodes) {
        Symbol *local = assigned_variable(node);
        if (local && local->kind == SYMBOL_LOCAL &&
            !range_contains(hb_for->range, local->declaration->range)) {
            PUSH(changed, local);
        }
    }
    return changed;
}

// Marks the largest parts that are always evaluated, and need no accumulator.
static void keep_apart(Node *expression, Symbols accumulators) {
    if (!mentions_any(expression, accumulators)) {
        const bool is_trivial =
            named_symbol(expression) || without_parentheses(expression)->is_constant;
        expression->is_kept_apart =
            !is_trivial && (is_scalar(expression->type) || expression->type->kind == TYPE_RECORD);
        return;
    }
    const NodeKind kind = expression->kind;
    if (kind != NODE_ASSIGNMENT && kind != NODE_BINARY && kind != NODE_CONDITIONAL &&
        kind != NODE_CALL && kind != NODE_PARENTHESES && kind != NODE_CAST &&
        kind != NODE_SUBSCRIPT && kind != NODE_STEP) {
        return;
    }
    const bool is_conditional =
        kind == NODE_CONDITIONAL || is_operator(expression, NODE_BINARY, "&& || ,");
    EACH (part, expression->operands) {
        if (is_conditional && part_index) break;
        const bool is_place = !part_index && (kind == NODE_ASSIGNMENT || kind == NODE_STEP);
        if (!is_place || mentions_any(part, accumulators)) keep_apart(part, accumulators);
        if (part->is_kept_apart || part->is_split) expression->is_split = true;
    }
}

static bool sets_only_accumulators(Node *statement, Symbols accumulators) {
    const Nodes nodes = evaluated_nodes(statement);
    EACH (node, nodes) {
        const bool assigns = node->kind == NODE_ASSIGNMENT || node->kind == NODE_STEP;
        const Symbol *target = assigns ? named_symbol(operand(node, 0)) : NULL;
        if (assigns &&
            !(target && !target->is_address_taken && contains_symbol(accumulators, target)))
            return false;
        if (node->kind == NODE_CALL || node->kind == NODE_BUILTIN || node->kind == NODE_ASM ||
            node->kind == NODE_LABEL || node->kind == NODE_CASE || node->type->is_volatile ||
            node->type->is_atomic || is_operator(node, NODE_UNARY, "&"))
            return false;
    }
    return true;
}

static bool mark_repeats(Node *node, const Node *kept, bool *is_past) {
    if (node == kept) {
        *is_past = true;
        return false;
    }
    if (*is_past && is_expression(node) && same_expression(node, kept) &&
        same_type(node->converted_type, kept->converted_type)) {
        node->repeats = kept;
        return true;
    }
    if (is_open_choice(node)) return false;
    bool holds = false;
    EACH (part, node->operands) holds = mark_repeats(part, kept, is_past) || holds;
    node->is_split = node->is_split || holds;
    return holds;
}

// In `if (a[i] > best) best = a[i];` the second read need not wait for `best`, by when the
// iteration may have overwritten it.
static void reuse_kept_values(Node *statement, Node *always_evaluated, Symbols accumulators) {
    if (!sets_only_accumulators(statement, accumulators)) return;
    const Nodes nodes = evaluated_nodes(always_evaluated);
    EACH (kept, nodes) {
        if (kept->is_kept_apart && !kept->repeats && is_scalar(kept->type))
            mark_repeats(statement, kept, &(bool){false});
    }
}

// An HB_FOR accumulates in source order while the rest of it runs ahead.
static void split_accumulations(Node *statement, const Node *hb_for, Symbols accumulators) {
    if (!outer_locals_changed(statement, hb_for).count || statement->kind == NODE_DECLARATION)
        return;
    if (is_expression(statement)) {
        keep_apart(statement, accumulators);
        reuse_kept_values(statement, statement, accumulators);
        return;
    }
    if (statement->kind == NODE_IF) keep_apart(operand(statement, 0), accumulators);
    const Node *last = loop_body(statement);
    EACH (child, statement->operands) {
        const bool is_statement = statement->kind == NODE_BLOCK ||
                                  (statement->kind == NODE_IF && child_index) || child == last;
        if (is_statement) split_accumulations(child, hb_for, accumulators);
        if (child->is_split || child->is_kept_apart) statement->is_split = true;
    }
    // What is left whole must be one accumulation, perhaps in braces or under a condition.
    const bool is_single = statement->kind == NODE_IF
                               ? !operand(statement, 2)
                               : statement->kind == NODE_BLOCK && statement->operands.count == 1;
    if (!is_single) statement->is_split = true;
    if (statement->kind == NODE_IF)
        reuse_kept_values(statement, operand(statement, 0), accumulators);
}

// In `for (...; ...; previous = c, c = c->next)`, only one part may have to run ahead.
static void split_commas(const Node *loop) {
    EACH (part, loop->operands) {
        for (Node *list = part; is_operator(list, NODE_BINARY, ","); list = operand(list, 0))
            list->is_split = true;
    }
}

// In `f(n - 1) + g(n)`, the call of another annotated function can then run ahead of the sum.
static void keep_side_call_apart(const Function *function, const Node *node) {
    if (node->kind != NODE_BINARY || is_one_of(node->spelling, "&& || ,") ||
        !operand(node, 0)->suspends)
        return;
    Node *right = operand(node, 1);
    if (!right->suspends && calls_other_cycle(function, right)) right->is_kept_apart = true;
}

// Only a call has to leave a workspace as it found it, or else an iteration that stands for one.
static bool may_fill_workspace(const Function *function, const Node *loop) {
    bool recurses = false;
    EACH (node, function->nodes) recurses = recurses || is_recursive_call(function, node);
    return function->cycle->workspaces.count && recurses && !loop->suspends;
}

// A loop or switch binds the jumps in its body, and only those.
static unsigned held_through(Function *function, const Node *node, const Node *part,
                             unsigned held) {
    const unsigned jumps = HOLDS_BREAK | HOLDS_CONTINUE;
    if (node->kind == NODE_SWITCH && part == LAST(node->operands))
        return held & ~(unsigned)(HOLDS_BREAK | HOLDS_CASE);
    if (!is_loop(node)) return held;
    if (part != loop_body(node) && held & jumps) {
        refuse(
            function, part->range.start,
            "it has a break or continue in a loop's header, which gcc and clang bind differently",
            "use goto");
    }
    return held & ~jumps;
}

static unsigned mark(Function *function, Node *node) {
    const Unit *unit = function->cycle->unit;
    unsigned held = held_by_itself(function, node);
    node->suspends = is_recursive_call(function, node);
    if (node->kind == NODE_PARENTHESES && starts_with_macro(unit, node, "HB_SYNC")) {
        node->is_hb_sync = may_overlap_calls(function->cycle);
        node->is_split = node->is_hb_sync;
        return node->is_hb_sync ? HOLDS_FIXTURE : 0;
    }
    const Nodes lists[] = {node->lengths, node->operands};
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        EACH (child, lists[i]) {
            held |= held_through(function, node, child, mark(function, child));
            node->suspends = node->suspends || child->suspends;
        }
    }
    if (node->kind == NODE_FOR && starts_with_macro(unit, node, "HB_FOR")) {
        check_hb_for(function, node);
        if (may_overlap_calls(function->cycle) && !may_fill_workspace(function, node)) {
            node->is_hb_for = node->suspends = true;
            held |= HOLDS_FIXTURE;
            split_accumulations(LAST(node->operands), node,
                                outer_locals_changed(LAST(node->operands), node));
        }
    }
    if (node->kind == NODE_FOR && node->suspends && may_overlap_calls(function->cycle))
        split_commas(node);
    if (node->suspends && may_overlap_calls(function->cycle)) keep_side_call_apart(function, node);
    node->is_split = held != 0;
    return held;
}

// A compound literal lives as long as its block, so one in a split block needs a variable.
static bool mark_literals(Node *node) {
    const bool opens_scope =
        !is_expression(node) && node->kind != NODE_DECLARATION && node->kind != NODE_VARIABLE;
    if (opens_scope && !node->is_split) return false;
    if (node->kind == NODE_VARIABLE && node->symbol->kind == SYMBOL_GLOBAL) return false;
    bool holds = node->kind == NODE_COMPOUND_LITERAL && node->symbol->is_address_taken;
    EACH (length, node->lengths) holds = mark_literals(length) || holds;
    EACH (child, node->operands) holds = mark_literals(child) || holds;
    if (holds) node->is_split = true;
    return holds;
}

// The members of a list are evaluated in order, so nested lists are taken apart with it.
static void split_nested_lists(const Function *function) {
    EACH (node, function->nodes) {
        if (node->kind != NODE_INITIALISERS || !node->is_split) continue;
        EACH (member, node->operands)
            member->is_split = member->is_split || member->kind == NODE_INITIALISERS;
    }
}

// Returns whether the test has more than one part.
static bool test_apart(Node *test) {
    test->is_tested_apart = is_operator(test, NODE_BINARY, "&& ||");
    bool has_parts = test->is_tested_apart;
    if (has_parts || test->kind == NODE_PARENTHESES || is_operator(test, NODE_UNARY, "!")) {
        EACH (part, test->operands) has_parts = test_apart(part) || has_parts;
    }
    test->is_split = test->is_split || has_parts;
    return has_parts;
}

static bool tests_result(const Function *function, const Node *test) {
    EACH (node, function->nodes) {
        const Symbol *set = variable_set_by(node);
        if (set && node->suspends && mentions(test, set)) return true;
    }
    return test->suspends;
}

// In `if (!found) undo();`, a search must be able to guess that the move is taken back.
static void split_undoings(const Function *function) {
    EACH (node, function->nodes) {
        EACH (part, node->operands) {
            if (node->is_split && part->kind == NODE_IF &&
                tests_result(function, operand(part, 0)) &&
                !invocation_at(function->cycle->unit, part->range.start))
                part->is_split = part->is_tested_apart = true;
        }
    }
}

// Of `i < n && !found`, a search must guess only the second part.
static void split_tests(const Function *function) {
    EACH (node, function->nodes) {
        if (!node->is_split) continue;
        const size_t count = node->operands.count;
        const bool is_choice =
            node->kind == NODE_IF || (node->kind == NODE_CONDITIONAL && count == 3);
        if ((is_choice && (node->is_tested_apart || operand(node, 1)->is_split ||
                           LAST(node->operands)->is_split)) ||
            node->kind == NODE_WHILE)
            test_apart(operand(node, 0));
        if (node->kind == NODE_DO) test_apart(operand(node, 1));
        if (is_operator(node, NODE_BINARY, "&& ||") && operand(node, 1)->is_split) {
            test_apart(operand(node, 0));
            test_apart(operand(node, 1));
        }
        if (node->kind != NODE_FOR || node->is_hb_for) continue;
        // Which part is the condition shows only once macros have been expanded.
        EACH (part, node->operands) {
            if (part_index + 1 < count) test_apart(part);
        }
    }
}

void mark_splits(Function *function) {
    mark(function, function->body);
    function->body->is_split = true;
    if (function->cycle->mode == MODE_SEARCH && function->cycle->workspaces.count)
        split_undoings(function);
    if (function->cycle->mode == MODE_SEARCH) split_tests(function);
    mark_literals(function->body);
    mark_objects(function);
    split_nested_lists(function);
}
