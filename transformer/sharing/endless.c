#include "sharing/endless.h"

#include "effects/summaries.h"
#include "front/read.h"

static bool is_assigned_in(Node *code, const Symbol *variable) {
    const Nodes nodes = evaluated_nodes(code);
    EACH (node, nodes) {
        if (assigned_variable(node) == variable) return true;
    }
    return false;
}

static bool may_change(Node *code, const Node *limit) {
    const Nodes nodes = evaluated_nodes(code);
    EACH (node, nodes) {
        const Symbol *set = assigned_variable(node);
        if (set && is_scalar(set->type) && mentions(limit, set)) return true;
        if ((node->kind == NODE_STEP || node->kind == NODE_ASSIGNMENT) &&
            same_expression(operand(node, 0), limit))
            return true;
    }
    return false;
}

// As in `for (...; i < n; i++)`.
static bool counts(const Spot *loop) {
    const ForParts parts = loop->node->kind == NODE_FOR && LAST(loop->parts)->is_cuttable
                               ? for_parts(unit_of(loop->function), loop->node)
                               : (ForParts){0};
    const Nodes steps = parts.step && parts.condition ? evaluated_nodes(parts.step) : (Nodes){0};
    const Node *test = steps.count ? without_parentheses(parts.condition) : NULL;
    while (test && is_operator(test, NODE_BINARY, "&&"))
        test = without_parentheses(operand(test, 0));
    EACH (step, steps) {
        const Symbol *index = step->kind == NODE_STEP ? assigned_variable(step) : NULL;
        if (!index || !test || is_assigned_in(loop_body(loop->node), index) ||
            !is_operator(test, NODE_BINARY, "< <= > >="))
            continue;
        EACH (side, test->operands) {
            const Node *limit = operand(test, !side_index);
            if (named_symbol(side) == index && !may_change(parts.step, limit) &&
                !may_change(loop_body(loop->node), limit))
                return true;
        }
    }
    return false;
}

static bool is_deferred(SharedEffects effects, const Spot *spot) {
    EACH (effect, effects) {
        const Range range = {text_of(effect.first).start, text_of(effect.last).end};
        if (effect.form == FORM_DEFER && range_contains(range, spot->node->range)) return true;
    }
    return false;
}

static bool always_calls(const Spot *spot) {
    if (spot->function->cycle && is_recursive_call(spot->function, spot->node)) return true;
    EACH (part, spot->parts) {
        if (may_be_skipped(part) || is_loop(part->node)) continue;
        if (always_calls(part)) return true;
        if (part->node->is_split && !is_expression(part->node)) return false;
    }
    return false;
}

// A tail call may have become a jump.
static bool recurses_without_beats(Function *function) {
    if (function->cycle) return !may_overlap_calls(function->cycle);
    const Functions reached = functions_reached(function);
    EACH (caller, reached) {
        EACH (node, caller->nodes) {
            if (called_function(node) == function) return true;
        }
    }
    return false;
}

// A macro may spell the loop's head, as long as the body is the user's own text.
static bool stands_in_text(const Spot *body) {
    const Unit *unit = unit_of(body->function);
    const Range range = body->node->range;
    return body->is_cuttable ||
           (!invocation_at(unit, range.start) && !invocation_at(unit, range.end - 1));
}

// The statement before which the check goes, if the spot needs one.
static const Spot *checked_statement(const Spot *spot) {
    const Node *node = spot->node;
    if (!spot->parent) return recurses_without_beats(spot->function) ? spot : NULL;
    if (node->kind == NODE_COMPUTED_GOTO) return spot;
    if (node->kind == NODE_GOTO) return (size_t)node->value < node->range.start ? spot : NULL;
    if (!is_loop(node) || node->is_hb_for) return NULL;
    const Spot *body = spot->parts.items[node->kind == NODE_DO ? 0 : spot->parts.count - 1];
    const bool runs_once =
        node->kind == NODE_DO && operand(node, 1)->is_constant && !operand(node, 1)->value;
    return !stands_in_text(body) || runs_once || counts(spot) || always_calls(body) ? NULL : body;
}

SharedEffects find_endless_loops(const Cycle *cycle, SharedEffects effects) {
    SharedEffects checks = {0};
    const Functions reached = functions_reached(cycle->functions.items[0]);
    EACH (function, reached) {
        const Spots spots = function->is_in_main_file && !function->is_inline_definition
                                ? spots_of(function)
                                : (Spots){0};
        EACH (spot, spots) {
            const Spot *checked =
                spot->is_cuttable || is_loop(spot->node) ? checked_statement(spot) : NULL;
            if (checked && !is_deferred(effects, spot))
                PUSH(checks, (SharedEffect){FORM_CHECK, checked, checked, .state = NULL});
        }
    }
    return checks;
}
