#include "effects/endings.h"

#include "front/read.h"
#include "support/text.h"

static bool ends_program(const Node *statement) {
    statement = without_parentheses(statement);
    if (statement->kind == NODE_BLOCK || statement->kind == NODE_CAST ||
        is_operator(statement, NODE_BINARY, ","))
        return statement->operands.count && ends_program(LAST(statement->operands));
    if (statement->kind == NODE_IF && operand(statement, 2))
        return ends_program(operand(statement, 1)) && ends_program(operand(statement, 2));
    const Function *callee = called_function(statement);
    if (!callee || callee->cycle || same(callee->name, "__builtin_unreachable")) return false;
    const Summary *summary = statement->call->callees.items[0].summary;
    const bool traps = is_one_of(callee->name, "__builtin_trap __builtin_abort");
    return (callee->never_returns || traps || summary->ends_program) &&
           !(summary->traits & EFFECT_JUMPS);
}

bool has_jump(Node *code) {
    const Nodes nodes = evaluated_nodes(code);
    EACH (node, nodes) {
        if (node->kind == NODE_RETURN || node->kind == NODE_GOTO ||
            node->kind == NODE_COMPUTED_GOTO || node->kind == NODE_BREAK ||
            node->kind == NODE_CONTINUE)
            return true;
    }
    return false;
}

static bool may_leave(Node *statement) {
    if (has_jump(statement)) return true;
    const Nodes nodes = evaluated_nodes(statement);
    EACH (node, nodes) {
        const Function *callee = called_function(node);
        if (node->suspends || (callee && callee->cycle) ||
            (node->call && node->call->callees.items[0].summary->traits & EFFECT_JUMPS))
            return true;
    }
    return false;
}

static bool has_other_use(const Function *function, const char *name) {
    const Nodes nodes = all_nodes(function->body);
    EACH (node, nodes) {
        if (node->member && same(node->member->name, name)) return true;
        if (node->symbol && node->kind != NODE_NAME && same(node->symbol->name, name)) return true;
    }
    return false;
}

static bool can_watch(const Function *function, const Node *call) {
    const Function *callee = called_function(call);
    const Unit *unit = unit_of(function);
    const Range body = function->body->range;
    return function->is_in_main_file && unit->code[body.start] == '{' &&
           unit->code[body.end - 1] == '}' && callee && operand(call, 0)->kind == NODE_NAME &&
           !map_get(&unit->macros, callee->name) && !has_other_use(function, callee->name);
}

static bool is_null(const Node *node) { return uncast(node)->is_constant && !uncast(node)->value; }

static bool tests_allocation(const Node *statement) {
    if (statement->kind != NODE_IF) return false;
    const Node *test = without_parentheses(operand(statement, 0));
    if (!is_operator(test, NODE_UNARY, "!") && !is_operator(test, NODE_BINARY, "==")) return false;
    if (test->kind == NODE_BINARY && !is_null(operand(test, 1))) return false;
    const Node *tested = without_parentheses(operand(test, 0));
    const Symbol *pointer = named_symbol(tested);
    if (is_operator(tested, NODE_ASSIGNMENT, "=")) tested = operand(tested, 1);
    if (pointer && is_assigned_once(pointer)) tested = pointer->facts->definition;
    const Function *callee = tested ? called_function(uncast(tested)) : NULL;
    return callee && is_one_of(callee->name, "malloc calloc realloc aligned_alloc strdup strndup");
}

// Other calls only compute, or else are seen and judged like any call.
static bool must_wait(const Node *call) {
    const Summary *summary = call->call->callees.items[0].summary;
    return call->kind == NODE_CALL &&
           (ends_program(call) || summary->hazard.kind || summary->traits & EFFECT_UNSEEN);
}

static void mark(const Function *function, Node *statement, bool is_exempt) {
    const Nodes nodes = evaluated_nodes(statement);
    EACH (node, nodes) {
        if (!node->call || !must_wait(node)) continue;
        node->call->is_last_words = true;
        node->call->is_exhaustion = is_exempt;
        node->call->is_unwatched = !is_exempt && !can_watch(function, node);
    }
}

static void search(const Function *function, Node *node, bool is_exempt) {
    size_t first = node->operands.count;
    if (node->kind == NODE_CALL && ends_program(node)) mark(function, node, is_exempt);
    if (node->kind == NODE_BLOCK) {
        // As in a switch, the ending need not be the block's last statement.
        for (bool is_ending = false; first--;) {
            Node *statement = operand(node, first);
            is_ending = (is_ending || ends_program(statement)) && !may_leave(statement);
            if (is_ending) {
                mark(function, statement, is_exempt);
            } else {
                search(function, statement, is_exempt);
            }
        }
        return;
    }
    EACH (child, node->operands)
        search(function, child, is_exempt || (child_index == 1 && tests_allocation(node)));
}

// The macro would make every call of that name wait, so these are left to be judged as those are.
static void unmark_everyday_calls(const Function *function) {
    EACH (everyday, function->nodes) {
        if (!called_function(everyday) || !everyday->call || everyday->call->is_last_words)
            continue;
        EACH (node, function->nodes) {
            if (node->call && called_function(node) == called_function(everyday))
                node->call->is_last_words = node->call->is_unwatched = false;
        }
    }
}

void find_endings(Function *function) {
    search(function, function->body, false);
    bool has_last_words = false;
    EACH (node, function->nodes)
        has_last_words = has_last_words || (node->call && node->call->is_last_words);
    if (has_last_words) unmark_everyday_calls(function);
    bool returns = false;
    EACH (node, function->nodes) returns = returns || node->kind == NODE_RETURN;
    function->summary->ends_program = !returns && ends_program(function->body);
}

Strings awaited_names(const Function *function) {
    Strings names = {0};
    EACH (node, function->nodes) {
        if (node->call && node->call->is_last_words && !node->call->is_exhaustion &&
            can_watch(function, node) && !contains_string(names, called_function(node)->name))
            PUSH(names, called_function(node)->name);
    }
    return names;
}
