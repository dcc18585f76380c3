#include "sharing/pruning.h"

#include "sharing/declared.h"
#include "sharing/totals.h"

typedef enum {
    THE_BOUND, // or a choice between it and something else
    A_NUMBER,  // computed from it
    A_VERDICT  // of a comparison with it, or whatever that decides
} Meaning;

typedef struct {
    Position at;
    Meaning meaning;
} Use;

typedef struct {
    const Flow *flow;
    Positions writers;
    LIST(Use) uses; // all that have been found, some of which are yet to be judged
} Trail;

static void follow(Trail *trail, Position at, Meaning meaning) {
    EACH (use, trail->uses) {
        if (use.at.spot == at.spot && use.at.instance == at.instance && use.meaning == meaning)
            return;
    }
    PUSH(trail->uses, {at, meaning});
}

static bool follow_local_outside(Trail *trail, const Instance *instance, const Symbol *local,
                                 Meaning meaning, const Spot *loop) {
    if (!local || local->kind != SYMBOL_LOCAL || local->is_address_taken || !is_scalar(local->type))
        return false;
    EACH (spot, instance->body->spots) {
        if (spot->node->kind == NODE_NAME && spot->node->symbol == local &&
            !(loop && lies_in(spot, loop)))
            follow(trail, (Position){instance, spot}, meaning);
    }
    return true;
}

static bool follow_local(Trail *trail, const Instance *instance, const Symbol *local,
                         Meaning meaning) {
    return follow_local_outside(trail, instance, local, meaning, NULL);
}

static Instances callees_at(const Flow *flow, Position call) {
    const Function *callee = called_function(call.spot->node);
    return callee && callee->cycle == flow->cycle
               ? body_of(flow, callee)->instances
               : call.instance->visits[call.spot->position].callees;
}

static bool follow_result(Trail *trail, const Instance *instance, Meaning meaning) {
    if (instance->body->is_called_back ||
        (instance->body->function->cycle == trail->flow->cycle && meaning != THE_BOUND))
        return false;
    EACH (caller, trail->flow->instances) {
        EACH (spot, caller->body->spots) {
            if (spot->node->kind != NODE_CALL) continue;
            const Instances callees = callees_at(trail->flow, (Position){caller, spot});
            EACH (callee, callees) {
                if (callee == instance) follow(trail, (Position){caller, spot}, meaning);
            }
        }
    }
    return true;
}

static bool follow_argument(Trail *trail, Use use) {
    const Position call = around(use.at);
    const Function *named = called_function(call.spot->node);
    const size_t number = use.at.spot->index;
    if (!named) return false;
    const Instances callees = callees_at(trail->flow, call);
    EACH (callee, callees) {
        const Symbols parameters = named->parameters;
        if (callee->body->function != named || number > parameters.count ||
            !follow_local(trail, callee, parameters.items[number - 1], use.meaning))
            return false;
    }
    if (callees.count) return true;
    const bool chooses = is_one_of(named->name, "fmin fminf fmax fmaxf");
    follow(trail, call, chooses || use.meaning == A_VERDICT ? use.meaning : A_NUMBER);
    // A distance from the bound is a test for a near tie.
    return is_pure(call.spot) && !is_one_of(named->name, "abs labs llabs fabs fabsf fabsl");
}

// Such code may use state that it is not seen to touch.
static bool is_marked_or_exits(const Spot *spot) {
    const Function *callee = called_function(spot->node);
    return spot->is_marked || (callee && is_one_of(callee->name, "exit _exit _Exit quick_exit"));
}

// To shared state or through a pointer, apart from workspaces and the bound's own `if`s.
static bool leaves_trace(const Trail *trail, Position at) {
    const Touches touches = touches_under(at.instance, at.spot);
    EACH (touch, touches) {
        const bool is_own = !touch.routes.items[0]->root->is_shared &&
                            (enclosing_variable(touch.spot->node) || is_of_last_words(&touch));
        if (touch.access.kind != ACCESS_READ && !is_own &&
            !may_lead_into_workspace(trail->flow, touch.routes) &&
            !lies_in_any((Position){touch.instance, touch.spot}, trail->writers))
            return true;
    }
    EACH (instance, trail->flow->instances) {
        EACH (spot, instance->body->spots) {
            const Position effect = {instance, spot};
            if (is_marked_or_exits(spot) &&
                lies_in_any(effect, (Positions){.items = &at, .count = 1}) &&
                !lies_in_any(effect, trail->writers))
                return true;
        }
    }
    return false;
}

// Whether the jump may lead out of the choice, and not just out of a loop or a switch in it.
static bool jumps_out_of(const Spot *choice, const Spot *jump) {
    const NodeKind kind = jump->node->kind;
    if (kind != NODE_BREAK && kind != NODE_CONTINUE)
        return kind == NODE_RETURN || kind == NODE_GOTO || kind == NODE_COMPUTED_GOTO;
    while (jump != choice) {
        jump = jump->parent;
        if (is_loop(jump->node) || (kind == NODE_BREAK && jump->node->kind == NODE_SWITCH))
            return false;
    }
    return true;
}

static bool has_jump_out(Position choice) {
    for (size_t at = choice.spot->position; at < choice.spot->end; at++) {
        if (jumps_out_of(choice.spot, choice.instance->body->spots.items[at])) return true;
    }
    return false;
}

// A test prunes if it decides on a call or a jump. Any other passes its verdict on.
static bool follow_test(Trail *trail, Position choice) {
    Node *node = choice.spot->node;
    if (node->suspends) return true;
    const bool jumps = has_jump_out(choice);
    const bool is_helper = choice.spot->function->cycle != trail->flow->cycle;
    if (!jumps && leaves_trace(trail, choice)) return false;
    // A helper with no result cannot prune, so its jump only decides on the rest of its body.
    if (jumps && is_helper && choice.spot->function->result->kind == TYPE_VOID &&
        leaves_trace(trail, (Position){choice.instance, choice.instance->body->spots.items[0]}))
        return false;
    if (is_expression(node)) follow(trail, choice, A_VERDICT);
    const Nodes nodes = evaluated_nodes(node);
    EACH (part, nodes) {
        if (is_helper && part->kind == NODE_RETURN && part->operands.count &&
            !follow_result(trail, choice.instance, A_VERDICT))
            return false;
        const Symbol *set = assigned_variable(part);
        if (set && !jumps && set->kind == SYMBOL_LOCAL &&
            !follow_local_outside(trail, choice.instance, set, A_VERDICT,
                                  is_loop(node) ? choice.spot : NULL))
            return false;
    }
    return true;
}

static bool follow_operand(Trail *trail, Use use) {
    const Position user = around(use.at);
    const Node *node = user.spot->node;
    if (is_operator(node, NODE_BINARY, "&& ||")) return follow_test(trail, user);
    if (is_operator(node, NODE_BINARY, "== !=")) {
        // Only a test for "none yet" is no test for a tie.
        if (use.meaning == A_NUMBER || !operand(node, !use.at.spot->index)->is_constant)
            return false;
    }
    const bool compares = is_one_of(node->spelling, "< <= > >= == != !");
    follow(trail, user, compares || use.meaning == A_VERDICT ? A_VERDICT : A_NUMBER);
    return !same(node->spelling, "!") || use.meaning != A_NUMBER;
}

static bool can_prune(Trail *trail, Use use) {
    const Spot *spot = use.at.spot;
    const Position user = around(use.at);
    const Node *node = user.spot->node;
    // There the true value has the last word.
    if (use.meaning == A_VERDICT && lies_in_any(use.at, trail->writers)) return true;
    // As in MAX(a, b), whose operands are held by a statement expression.
    if (node->kind == NODE_BLOCK && !is_dropped(spot)) {
        follow(trail, around(user), use.meaning);
        return true;
    }
    if (is_dropped(spot)) return true;
    switch (node->kind) {
    case NODE_PARENTHESES:
    case NODE_CAST: follow(trail, user, use.meaning); return true;
    case NODE_UNARY:
    case NODE_BINARY: return follow_operand(trail, use);
    case NODE_STEP: follow(trail, user, use.meaning); return true;
    case NODE_VARIABLE: return follow_local(trail, use.at.instance, node->symbol, use.meaning);
    case NODE_ASSIGNMENT: {
        const bool is_plain = same(node->spelling, "=");
        if (is_plain && !spot->index) return true;
        const Meaning meaning = is_plain || use.meaning == A_VERDICT ? use.meaning : A_NUMBER;
        follow(trail, user, meaning);
        return follow_local(trail, use.at.instance, named_symbol(operand(node, 0)), meaning);
    }
    case NODE_RETURN: return follow_result(trail, use.at.instance, use.meaning);
    case NODE_CALL: return spot->index && follow_argument(trail, use);
    case NODE_CONDITIONAL:
        if (!spot->index) return follow_test(trail, user);
        follow(trail, user, use.meaning);
        return true;
    case NODE_IF:
    case NODE_SWITCH:
    case NODE_WHILE:
    case NODE_DO:
    case NODE_FOR: return follow_test(trail, user);
    default: return false;
    }
}

bool serves_only_to_prune(const Flow *flow, Position read, Positions writers) {
    Trail trail = {flow, writers, .uses = {0}};
    follow(&trail, read, THE_BOUND);
    EACH (use, trail.uses) {
        if (!can_prune(&trail, use)) return false;
    }
    return true;
}
