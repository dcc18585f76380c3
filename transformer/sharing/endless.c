#include "sharing/endless.h"

#include "effects/alias.h"
#include "front/addresses.h"
#include "front/read.h"

#include <limits.h>

// ---- Loops that are sure to end ----

static size_t count_assignments(Node *code, const Symbol *variable) {
    size_t count = 0;
    const Nodes nodes = code ? evaluated_nodes(code) : (Nodes){0};
    EACH (node, nodes) {
        const Nodes places = assigned_places(node);
        EACH (place, places) count += enclosing_variable(place) == variable;
    }
    return count;
}

static bool is_private(const Symbol *variable) {
    return variable->kind == SYMBOL_LOCAL && !variable->is_address_taken &&
           is_scalar(variable->type);
}

static size_t assignments_in_round(ForParts loop, const Symbol *variable) {
    return count_assignments(loop.condition, variable) + count_assignments(loop.step, variable) +
           count_assignments(loop.body, variable);
}

// Effects leave out the writes to locals that are kept as written.
static bool may_read_unlisted_local(const Function *function, Node *code) {
    const Nodes nodes = evaluated_nodes(code);
    EACH (node, nodes) {
        if (!is_lvalue(node) || (named_symbol(node) && is_private(named_symbol(node)))) continue;
        const Access read = access_to(function, node, ACCESS_READ);
        if (objects_reached(setting_of(function), &read) & function->activation->transient)
            return true;
    }
    return false;
}

static bool may_overwrite(const Function *function, ForParts loop, Node *limit) {
    if (!function->summary || may_read_unlisted_local(function, limit)) return true;
    const Effects reading = expression_effects(function, limit);
    Effects round = statement_effects(function, loop.body);
    const Effects header = joint_effects(
        function, (Nodes){.items = (Node *[]){loop.condition, loop.step}, .count = 2});
    add_effects(&round, &header);
    if (round.traits & (EFFECT_UNSEEN | EFFECT_MOVES)) return true;
    EACH (read, reading.accesses) {
        EACH (other, round.accesses) {
            if (other.kind != ACCESS_READ &&
                may_touch(setting_of(function), &read, (Drift){.state = PATH_CHANGED}, &other))
                return true;
        }
    }
    return false;
}

static bool stays(const Function *function, ForParts loop, Node *limit) {
    bool reads_memory = false;
    const Nodes nodes = evaluated_nodes(limit);
    EACH (node, nodes) {
        const bool is_name = node->kind == NODE_NAME && is_variable(node->symbol);
        if (node->kind == NODE_CALL || node->kind == NODE_BUILTIN || assigned_places(node).count ||
            (is_name && assignments_in_round(loop, node->symbol)))
            return false;
        reads_memory = reads_memory || (is_name ? !is_private(node->symbol) : is_lvalue(node));
    }
    return !reads_memory || !may_overwrite(function, loop, limit);
}

// Whether the index might pass the limit only by wrapping round, as in `unsigned i >= 0`.
static bool may_wrap(const Type *index, const Node *limit, bool is_strict) {
    if (index->kind == TYPE_POINTER) return false;
    if (index->kind != TYPE_INTEGER) return true;
    if (index->is_signed && index->size >= sizeof(int)) return false;
    if (limit->is_constant && limit->value > 0 &&
        limit->value < (index->size < sizeof(int) ? SCHAR_MAX : INT_MAX))
        return false;
    return !is_strict || !same_type(index, limit->converted_type);
}

// The ++ or -- of the index, if every round makes it.
static const Node *step_of(const Node *step, const Symbol *index) {
    if (step->kind == NODE_STEP && assigned_variable(step) == index) return step;
    if (!is_expression(step) || step->kind == NODE_CONDITIONAL || step->kind == NODE_CHOICE ||
        is_operator(step, NODE_BINARY, "&& ||"))
        return NULL;
    EACH (part, step->operands) {
        const Node *found = step_of(part, index);
        if (found) return found;
    }
    return NULL;
}

// As in `for (...; i < n; i++)`, where nothing else can change `i`, and nothing `n`.
static bool counts(const Spot *loop) {
    const ForParts parts = loop->node->kind == NODE_FOR && LAST(loop->parts)->is_cuttable
                               ? for_parts(unit_of(loop->function), loop->node)
                               : (ForParts){0};
    if (!parts.step || !parts.condition) return false;
    const Node *test = without_parentheses(parts.condition);
    while (is_operator(test, NODE_BINARY, "&&")) test = without_parentheses(operand(test, 0));
    if (!is_operator(test, NODE_BINARY, "< <= > >=")) return false;
    EACH (side, test->operands) {
        const Symbol *index = named_symbol(side);
        const Node *step = index && is_private(index) ? step_of(parts.step, index) : NULL;
        Node *limit = operand(test, !side_index);
        const bool must_rise = (test->spelling[0] == '<') == !side_index;
        if (step && (step->spelling[0] == '+') == must_rise &&
            assignments_in_round(parts, index) == 1 &&
            !may_wrap(index->type, limit, !test->spelling[1]) &&
            stays(loop->function, parts, limit))
            return true;
    }
    return false;
}

// ---- The functions that may run ----

static void reach(Functions *reached, AddressMap *seen, Function *function) {
    if (!function || !function->is_defined || function->is_system || !address_add(seen, function))
        return;
    read_body(function);
    if (!function->is_too_deep) PUSH(*reached, function);
}

// Those that it names or cleans up with, and all that its calls through pointers may lead to.
static Functions functions_run_by(const Function *function) {
    Functions reached = {0};
    AddressMap seen = {0};
    for (size_t next = 0; function;
         function = next < reached.count ? reached.items[next++] : NULL) {
        EACH (node, function->nodes) {
            if (node->kind == NODE_NAME) reach(&reached, &seen, node->symbol->function);
            if (node->kind == NODE_VARIABLE) reach(&reached, &seen, node->symbol->cleanup);
            if (!is_pointer_call(node)) continue;
            const Functions addressed = addressed_functions(unit_of(function));
            EACH (target, addressed) {
                if (may_be_called_as(signature_of(target), signature_of_call(node)))
                    reach(&reached, &seen, target);
            }
        }
    }
    return reached;
}

// ---- Checks ----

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
    return contains_function(functions_run_by(function), function);
}

static bool is_in_one_macro(const Unit *unit, Range range) {
    const Range *invocation = invocation_at(unit, range.start);
    return invocation && invocation == invocation_at(unit, range.end - 1);
}

// A macro may spell what leads to the statement, as long as none lies across its start or its end.
static bool can_enclose(Spots spots, const Spot *statement) {
    const Unit *unit = unit_of(statement->function);
    const Range range = statement->node->range;
    // An inline definition may not name the check, which is static.
    if (statement->function->is_inline_definition || statement->node->kind == NODE_DECLARATION)
        return false;
    if (statement->is_cuttable) return true;
    EACH (spot, spots) {
        const Range its = spot->node->range;
        if (lies_in(spot, statement)) continue;
        if (lies_in(statement, spot) ? its.start >= range.start
                                     : its.start < range.end && range.start < its.end)
            return false;
    }
    return !invocation_at(unit, range.end - 1) || same(token_from(unit, range.end), ";");
}

static bool jumps_back(const Node *jump, const Node *label) {
    return label->kind == NODE_LABEL && label->range.start < jump->range.end &&
           (jump->kind == NODE_COMPUTED_GOTO || jump->value == label->value);
}

// The statements before which the spot needs a check. A loop that lies wholly in a macro has none.
static Spots checked_statements(Spots spots, Spot *spot) {
    const Unit *unit = unit_of(spot->function);
    const Node *node = spot->node;
    Spots checked = {0};
    if (!spot->parent) {
        if (spot->is_cuttable && recurses_without_beats(spot->function)) PUSH(checked, spot);
    } else if (node->kind == NODE_GOTO || node->kind == NODE_COMPUTED_GOTO) {
        EACH (label, spots) {
            if (jumps_back(node, label->node) &&
                !is_in_one_macro(unit, (Range){label->node->range.start, node->range.end}))
                PUSH(checked, spot->is_cuttable ? spot : LAST(label->parts));
        }
    } else if (is_loop(node) && !node->is_hb_for && !is_in_one_macro(unit, node->range)) {
        Spot *body = spot->parts.items[node->kind == NODE_DO ? 0 : spot->parts.count - 1];
        const bool runs_once =
            node->kind == NODE_DO && operand(node, 1)->is_constant && !operand(node, 1)->value;
        if (!runs_once && !counts(spot) && !always_calls(body)) PUSH(checked, body);
    }
    return checked;
}

EndlessLoops find_endless_loops(const Cycle *cycle, SharedEffects effects) {
    EndlessLoops found = {0};
    Function *first = cycle->functions.items[0];
    Functions reached = functions_run_by(first);
    if (!contains_function(reached, first)) PUSH(reached, first);
    EACH (function, reached) {
        const Spots spots = function->is_in_main_file ? spots_of(function) : (Spots){0};
        EACH (spot, spots) {
            const Spots statements = checked_statements(spots, spot);
            if (statements.count && is_deferred(effects, spot)) continue;
            EACH (checked, statements) {
                if (!can_enclose(spots, checked)) return (EndlessLoops){.unchecked = spot};
                if (!found.checks.count || LAST(found.checks).first != checked)
                    PUSH(found.checks, (SharedEffect){FORM_CHECK, checked, checked, .state = NULL});
            }
        }
    }
    return found;
}
