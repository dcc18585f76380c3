#include "analysis/claims.h"

typedef struct {
    Path path;
    Claim claim;
} Touch;
typedef LIST(Touch) Touches;

static void add_touch(Touches *touches, const Node *lvalue, Claim claim) {
    const Symbol *variable = enclosing_variable(lvalue);
    if (is_lvalue(lvalue) && lvalue->type->kind != TYPE_ARRAY && !lvalue->type->is_atomic &&
        !lvalue->workspace.reads && !lvalue->workspace.writes &&
        !(variable && is_register(variable)))
        PUSH(*touches, (Touch){path_of(lvalue, READING_EXACT), claim});
}

static void add_sure_touches(Touches *touches, const Node *node, Claim claim);

// A place is touched; the struct or array that it is part of is only named.
static void add_sure_parts(Touches *touches, const Node *node) {
    const bool names_whole = is_operator(node, NODE_MEMBER, ".") ||
                             is_operator(node, NODE_UNARY, "& __real __imag") ||
                             (node->kind == NODE_SUBSCRIPT && !pointee_of(operand(node, 0)));
    const bool writes = node->kind == NODE_ASSIGNMENT || node->kind == NODE_STEP;
    EACH (part, node->operands) {
        Claim claim = CLAIM_READ;
        if (!part_index && (names_whole || writes)) claim = writes ? CLAIM_WRITE : CLAIM_NONE;
        add_sure_touches(touches, part, claim);
    }
}

// Those that happen however the node's evaluation goes.
static void add_sure_touches(Touches *touches, const Node *node, Claim claim) {
    node = without_parentheses(node);
    if (node->kind == NODE_CONDITIONAL || node->kind == NODE_IF ||
        is_operator(node, NODE_BINARY, "&& ||")) {
        add_sure_touches(touches, operand(node, 0), CLAIM_READ);
        return;
    }
    switch (node->kind) {
    case NODE_NAME:
    case NODE_UNARY:
    case NODE_STEP:
    case NODE_BINARY:
    case NODE_ASSIGNMENT:
    case NODE_MEMBER:
    case NODE_SUBSCRIPT:
    case NODE_CAST:
    case NODE_BLOCK:
    case NODE_DECLARATION:
    case NODE_VARIABLE:
        if (claim && is_expression(node)) add_touch(touches, node, claim);
        add_sure_parts(touches, node);
        break;
    case NODE_CALL:
        // A builtin need not evaluate its arguments.
        if (!called_function(node) || !starts_with(called_function(node)->name, "__builtin"))
            add_sure_parts(touches, node);
        break;
    default: break;
    }
}

static Touches sure_touches_of(const Op *op) {
    Touches touches = {0};
    if (op->node) add_sure_touches(&touches, op->node, CLAIM_READ);
    return touches;
}

static Claim claim_among(Setting setting, Touches touches, Path place) {
    Claim claim = CLAIM_NONE;
    EACH (touch, touches) {
        if (touch.claim > claim && surely_holds(setting, touch.path, place)) claim = touch.claim;
    }
    return claim;
}

// The arm that a branch takes only when `pointer` is null, if there is one.
static const Op *null_arm(const Op *branch, const Symbol *pointer) {
    if (branch->kind != OP_BRANCH) return NULL;
    const Node *test = without_parentheses(branch->node);
    if (named_symbol(test) == pointer) return branch->otherwise;
    if (is_operator(test, NODE_UNARY, "!") && named_symbol(operand(test, 0)) == pointer)
        return branch->next;
    for (size_t side = 0; side < 2 && is_operator(test, NODE_BINARY, "== !="); side++) {
        const Node *other = uncast(operand(test, 1 - side));
        long long constant = 1;
        if (named_symbol(operand(test, side)) == pointer && constant_value(other, &constant) &&
            !constant)
            return same(test->spelling, "==") ? branch->next : branch->otherwise;
    }
    return NULL;
}

// Whether the function does this on every path, if the parameter that it starts from is not null.
static bool always_touches(const Graph *graph, Touch touch) {
    const Setting setting = setting_of(graph->function);
    Bits seen = {0};
    Ops reached = {0};
    PUSH(reached, graph->ops.items[0]);
    EACH (op, reached) {
        if (claim_among(setting, sure_touches_of(op), touch.path) >= touch.claim) continue;
        if (op->kind == OP_RETURN) return false;
        EACH (successor, op->successors) {
            const bool is_only_for_null =
                successor == null_arm(op, touch.path.root) && op->next != op->otherwise;
            if (is_only_for_null || bits_has(seen, successor->number)) continue;
            bits_add(&seen, successor->number);
            PUSH(reached, successor);
        }
    }
    return true;
}

static bool is_fixed_part_of_pointee(Path path) {
    EACH (step, path.steps) {
        if (!is_constant_index(step.index)) return false;
    }
    return path.root && is_fixed_parameter(path.root) && path.root->type->kind == TYPE_POINTER &&
           path_depth(path) == 1 && is_zero_index(path.steps.items[0].index);
}

static Claim claim_of_callee(Setting setting, const Op *call, Path place) {
    const Graph *callee = call->site->callee->graph;
    Claim claim = CLAIM_NONE;
    EACH (op, callee->ops) {
        const Touches touches = sure_touches_of(op);
        EACH (touch, touches) {
            if (touch.claim <= claim || !is_fixed_part_of_pointee(touch.path)) continue;
            const Path pointee =
                pointee_path(operand(call->node, touch.path.root->parameter_number), READING_EXACT);
            if (surely_holds(setting, joined_paths(pointee, touch.path), place) &&
                always_touches(callee, touch))
                claim = touch.claim;
        }
    }
    return claim;
}

static Claim claim_of_call(const FunctionFacts *facts, const Op *call, Path place) {
    const Setting setting = setting_at(facts, call);
    const Claim of_arguments = claim_among(setting, sure_touches_of(call), place);
    const Claim of_callee = claim_of_callee(setting, call, place);
    return of_callee > of_arguments ? of_callee : of_arguments;
}

static bool changes_path(const FunctionFacts *facts, const Op *op, Path place) {
    const Symbols changed = values_in(facts, changes_of(facts, op));
    EACH (variable, changed) {
        if (path_mentions(place, variable)) return true;
    }
    return false;
}

typedef enum { BACKWARD, FORWARD } Direction;
typedef enum { SEEKS_CALL, SEEKS_WRITE } Sought;

// The weakest claim that is met along any path from `start`.
static Claim search(const FunctionFacts *facts, const Op *start, Path place, Direction direction,
                    Sought sought) {
    if (!place.root || changes_path(facts, start, place)) return CLAIM_NONE;
    if (direction == FORWARD && may_stop_short(facts)) return CLAIM_NONE;
    Claim weakest = CLAIM_WRITE;
    Bits seen = {0};
    LIST(const Op *) passed = {0};
    PUSH(passed, start);
    EACH (from, passed) {
        const Ops neighbours = direction == FORWARD ? from->successors : from->predecessors;
        if (!neighbours.count || !from->number) return CLAIM_NONE;
        EACH (op, neighbours) {
            if (bits_has(seen, op->number)) continue;
            bits_add(&seen, op->number);
            if (changes_path(facts, op, place)) return CLAIM_NONE;
            if (sought == SEEKS_WRITE) {
                if (claim_among(setting_at(facts, op), sure_touches_of(op), place) != CLAIM_WRITE)
                    PUSH(passed, op);
            } else if (op->kind == OP_CALL) {
                const Claim claim = claim_of_call(facts, op, place);
                if (claim < weakest) weakest = claim;
            } else if (op->kind == OP_SYNC || op->site || ends_sibling(op)) {
                return CLAIM_NONE;
            } else {
                PUSH(passed, op);
            }
        }
    }
    return weakest;
}

Claim claim_before(const FunctionFacts *facts, const Op *op, Path place) {
    return search(facts, op, place, BACKWARD, SEEKS_CALL);
}

Claim claim_after(const FunctionFacts *facts, const Op *op, Path place) {
    return search(facts, op, place, FORWARD, SEEKS_CALL);
}

bool bars_return_to(const FunctionFacts *facts, const Op *op, const Symbol *parameter) {
    if (may_stop_short(facts)) return false;
    EACH (writer, facts->graph->ops) {
        const Touches touches = sure_touches_of(writer);
        EACH (touch, touches) {
            if (touch.claim == CLAIM_WRITE && touch.path.root == parameter &&
                is_fixed_part_of_pointee(touch.path) && claim_before(facts, op, touch.path) &&
                always_touches(facts->graph, touch))
                return true;
        }
    }
    return false;
}

bool is_surely_written(const FunctionFacts *facts, const Op *op, Path place) {
    if (!place.root || changes_path(facts, op, place)) return false;
    return claim_among(setting_at(facts, op), sure_touches_of(op), place) == CLAIM_WRITE ||
           search(facts, op, place, FORWARD, SEEKS_WRITE) ||
           search(facts, op, place, BACKWARD, SEEKS_WRITE);
}

static bool frees(const Op *op, const Symbol *pointer) {
    const Node *call = op->kind == OP_DO ? without_parentheses(op->node) : NULL;
    const Function *callee = call ? called_function(call) : NULL;
    if (!callee || !callee->is_system || !same(callee->name, "free")) return false;
    const Node *block = LAST(call->operands);
    while (block->kind == NODE_CAST) block = operand(block, 0);
    return named_symbol(block) == pointer;
}

bool is_freed_after(const FunctionFacts *facts, const Op *op, Path place) {
    if (!place.root || !is_register(place.root) || path_depth(place) != 1) return false;
    Bits seen = {0};
    LIST(const Op *) passed = {0};
    PUSH(passed, op);
    EACH (from, passed) {
        if (frees(from, place.root)) continue;
        if (ends_sibling(from) || changes_path(facts, from, place)) return false;
        EACH (next, from->successors) {
            if (!bits_has(seen, next->number)) PUSH(passed, next);
            bits_add(&seen, next->number);
        }
    }
    return true;
}
