#include "sharing/deferral.h"

#include "effects/effects.h"
#include "effects/first_use.h"
#include "front/read.h"
#include "sharing/scope.h"
#include "sharing/stability.h"
#include "sharing/state.h"

#include <string.h>

// A larger variable costs more to copy than a wait is likely to.
enum { MAX_CAPTURED_BYTES = 4096 };

typedef struct {
    const Flow *flow;
    const Unit *unit;
    SharedEffect *effect;
    Range range;
    const Spot *active; // the one operand that has side effects
    bool reads_early;   // it takes operands from its arms too, where that is safe
    const char *why_not;
} Outliner;

static void fail(Outliner *outliner, const char *why) {
    if (!outliner->why_not) outliner->why_not = why;
}

static bool is_declared_inside(const Outliner *outliner, const Symbol *symbol) {
    return contains_symbol(outliner->effect->deferral.scratch, symbol) ||
           (symbol->declaration && !symbol->parameter_number &&
            range_contains(outliner->range, symbol->declaration->range));
}

// Whether it can be declared before the function, and held.
static bool can_name(const Outliner *outliner, const Type *type) {
    return type->size && type->size <= MAX_CAPTURED_BYTES && !type->is_atomic &&
           type->kind != TYPE_OTHER && !strstr(type->identity, "va_list") &&
           is_type_known_before(outliner->effect->first->function, type);
}

static bool has_side_effects(const Spot *spot) {
    const Nodes nodes = evaluated_nodes(spot->node);
    EACH (node, nodes) {
        if (assigned_places(node).count) return true;
    }
    const Effects effects = expression_effects(spot->function, spot->node);
    return spot->node->suspends || spot->holds_state || !only_reads(&effects);
}

static bool points_to_local(const Outliner *outliner, const Spot *spot) {
    EACH (instance, body_of(outliner->flow, spot->function)->instances) {
        EACH (route, instance->visits[spot->position].value) {
            if (route->root->kind == ROOT_LOCAL) return true;
        }
    }
    return false;
}

// A compiler may fuse it with the addition around it, and round once.
static bool is_floating_product(const Node *node) {
    while (node->kind == NODE_PARENTHESES || node->kind == NODE_CAST ||
           is_operator(node, NODE_UNARY, "- +"))
        node = operand(node, 0);
    return is_operator(node, NODE_BINARY, "*") && node->type->kind == TYPE_FLOATING;
}

static bool is_operand(const Outliner *outliner, const Spot *spot) {
    const Node *node = spot->node;
    if (!is_expression(node) || !spot->is_cuttable || is_dropped(spot) ||
        is_needed_as_place(spot) || node->kind == NODE_INITIALISERS || named_symbol(node) ||
        is_floating_product(node) || uses_state_directly(spot) ||
        !can_name(outliner, operand_type(spot)) || points_to_local(outliner, spot))
        return false;
    bool varies = false;
    const Nodes nodes = all_nodes(spot->node);
    EACH (part, nodes) {
        if (part->kind == NODE_NAME && is_declared_inside(outliner, part->symbol)) return false;
        varies = varies || part->kind == NODE_CALL ||
                 (part->kind == NODE_NAME && is_variable(part->symbol));
    }
    return varies && !node->is_constant;
}

static void capture(Outliner *outliner, const Node *name) {
    const Symbol *symbol = name->symbol;
    Deferral *deferral = &outliner->effect->deferral;
    const Function *function = outliner->effect->first->function;
    if (is_declared_inside(outliner, symbol)) return;
    if (symbol->kind != SYMBOL_LOCAL && !symbol->is_block_scope) {
        if (!is_known_before(function, symbol))
            fail(outliner, format("'%s' is not declared before the function", symbol->name));
        return;
    }
    if (is_variable(symbol) && symbol->type && !symbol->type->is_variably_modified &&
        !is_type_known_before(function, symbol->type))
        fail(outliner,
             format("the type of '%s' is not declared before the function", symbol->name));
    CaptureKind kind =
        symbol->type && symbol->type->kind == TYPE_ARRAY ? CAPTURE_ARRAY : CAPTURE_VALUE;
    if (symbol->kind == SYMBOL_GLOBAL) kind = CAPTURE_ADDRESS;
    if (!is_variable(symbol) || !symbol->type || (symbol->alignment && kind != CAPTURE_ADDRESS) ||
        !can_name(outliner, kind == CAPTURE_ADDRESS ? pointer_to(symbol->type) : symbol->type) ||
        (kind != CAPTURE_VALUE && !can_respell(outliner->unit, name))) {
        fail(outliner, format("'%s' cannot be taken out of the function", symbol->name));
        return;
    }
    if (kind != CAPTURE_VALUE) PUSH(deferral->respelled, name);
    EACH (known, deferral->captures) {
        if (known.variable == symbol) return;
    }
    PUSH(deferral->captures, (Capture){symbol, kind});
    // One that hides a typedef must be declared after those that have the type.
    EACH (known, deferral->captures) {
        if (!spells_name(LAST(deferral->captures).variable->type, known.variable->name)) continue;
        deferral->captures.items[known_index] = LAST(deferral->captures);
        LAST(deferral->captures) = known;
    }
}

static bool leaves(const Outliner *outliner, const Spot *spot) {
    const NodeKind kind = spot->node->kind;
    if (kind != NODE_BREAK && kind != NODE_CONTINUE && kind != NODE_CASE) {
        return kind == NODE_RETURN || kind == NODE_GOTO || kind == NODE_COMPUTED_GOTO ||
               kind == NODE_LABEL || kind == NODE_LABEL_ADDRESS;
    }
    for (spot = spot->parent; spot != outliner->effect->first->parent; spot = spot->parent) {
        if (is_loop(spot->node) && kind != NODE_CASE) return false;
        if (spot->node->kind == NODE_SWITCH && kind != NODE_CONTINUE) return false;
    }
    return true;
}

static void check_node(Outliner *outliner, const Spot *spot) {
    const Node *node = spot->node;
    if (leaves(outliner, spot)) fail(outliner, "what runs next depends on it");
    if ((spot->function->cycle && is_recursive_call(spot->function, node)) || node->is_hb_for ||
        node->is_hb_sync)
        fail(outliner, "it makes a recursive call");
    if (node->kind == NODE_FUNCTION_NAME) outliner->effect->deferral.names_function = true;
    if (node->kind == NODE_ASM || is_alloca(node) || node->kind == NODE_DECLARED_NAME ||
        (node->kind == NODE_BUILTIN && !node->is_constant) ||
        (node->kind == NODE_VARIABLE &&
         (node->symbol->kind == SYMBOL_GLOBAL || node->symbol->has_cleanup)))
        fail(outliner, "it cannot be taken out of the function");
    if (node->kind == NODE_NAME) capture(outliner, node);
    if (is_loop(node) || (node->call && node->call->callees.items[0].summary->traits & EFFECT_LONG))
        outliner->effect->deferral.is_long = true;
    EACH (mention, node->mentions) {
        const Nodes inside = all_nodes(mention);
        EACH (name, inside) {
            if (name->kind == NODE_NAME) capture(outliner, name);
        }
    }
}

typedef enum { RUNS_FIRST, RUNS_SURELY, MAY_NOT_RUN } Certainty;

static Certainty certainty_of(const Spot *part, Certainty around) {
    const Node *whole = part->parent->node;
    if (may_be_skipped(part) || is_loop(whole)) return MAY_NOT_RUN;
    const bool is_sequenced = whole->kind == NODE_BLOCK || whole->kind == NODE_DECLARATION ||
                              is_operator(whole, NODE_BINARY, ",");
    return around == RUNS_FIRST && is_sequenced && part->index ? RUNS_SURELY : around;
}

// A struct with a union is often allocated short.
static bool are_members_of_one_struct(const Node *a, const Node *b) {
    return is_operator(a, NODE_MEMBER, "->") && is_operator(b, NODE_MEMBER, "->") &&
           same_expression(operand(a, 0), operand(b, 0)) && !a->member->record->is_union &&
           !operand(a, 0)->converted_type->element->holds_union;
}

// As `a[i]` in `if (a[i] > best) best = a[i];`: an earlier operand shows that it can be read.
static bool can_read_early(const Outliner *outliner, const Spot *spot) {
    const Node *node = without_parentheses(spot->node);
    if (!outliner->reads_early || !is_lvalue(node) || !is_scalar(node->type) ||
        node->type->is_volatile || has_side_effects(spot))
        return false;
    EACH (known, outliner->effect->deferral.operands) {
        const Node *read = without_parentheses(known->node);
        if (same_expression(node, read) ||
            (is_scalar(read->type) && are_members_of_one_struct(node, read)))
            return true;
    }
    return false;
}

static void take_apart(Outliner *outliner, const Spot *spot, Certainty certainty) {
    if ((certainty != MAY_NOT_RUN || can_read_early(outliner, spot)) &&
        is_operand(outliner, spot)) {
        const bool is_active = has_side_effects(spot);
        if (!is_active || (certainty == RUNS_FIRST && !outliner->active)) {
            if (is_active) outliner->active = spot;
            // What a later part reads, a side effect may have changed.
            if (certainty == RUNS_FIRST || !outliner->active) {
                PUSH(outliner->effect->deferral.operands, spot);
                return;
            }
        }
    }
    check_node(outliner, spot);
    EACH (part, spot->parts) take_apart(outliner, part, certainty_of(part, certainty));
}

// A capture is read in no order with the operands.
static void check_active_operand(Outliner *outliner) {
    const Nodes nodes = outliner->active ? evaluated_nodes(outliner->active->node) : (Nodes){0};
    EACH (capture, outliner->effect->deferral.captures) {
        EACH (node, nodes) {
            if (assigned_variable(node) == capture.variable ||
                (capture.kind != CAPTURE_ADDRESS && capture.variable->is_address_taken))
                fail(outliner, format("it changes '%s' as it goes", capture.variable->name));
        }
    }
}

bool has_directive_in_the_way(const SharedEffect *effect) {
    const Function *function = effect->first->function;
    const Range own = {text_of(effect->first).start, text_of(effect->last).end};
    const Range before = {function->range.start, own.end};
    EACH (directive, unit_of(function)->directives) {
        if (range_contains(own, directive.range) ||
            (range_contains(before, directive.range) && is_one_of(directive.name, "define undef")))
            return true;
    }
    return false;
}

// Whether the use lies in a statement that sets the local first, and is not around the effect.
static bool is_set_afresh(const SharedEffect *effect, const Spot *use, const Symbol *local) {
    for (const Spot *spot = use->parent; spot; spot = spot->parent) {
        if (lies_in(effect->first, spot) && spot != effect->first) return false;
        if (is_statement(spot) && !first_use(spot->node, local).is_exposed) return true;
    }
    return false;
}

// As the `i` of `for (i = 0; ...)` is, where all loops share one.
static bool is_scratch(const Outliner *outliner, const Symbol *local) {
    if (local->kind != SYMBOL_LOCAL || local->is_address_taken || local->has_cleanup ||
        !is_scalar(local->type) || local->type->is_volatile || !can_name(outliner, local->type))
        return false;
    EACH (spot, body_of(outliner->flow, outliner->effect->first->function)->spots) {
        const Node *node = spot->node;
        const bool is_use =
            (node->kind == NODE_NAME && node->symbol == local) || uses_for_length(node, local);
        if (node->kind == NODE_LABEL || node->kind == NODE_CASE ||
            (is_use && !is_set_afresh(outliner->effect, spot, local)))
            return false;
    }
    return true;
}

static void find_scratch(const Outliner *outliner) {
    SharedEffect *effect = outliner->effect;
    for (size_t i = effect->first->index; i <= effect->last->index; i++) {
        const Nodes nodes = evaluated_nodes(effect->first->parent->parts.items[i]->node);
        EACH (node, nodes) {
            Symbol *local = assigned_variable(node);
            if (local && !is_declared_inside(outliner, local) && is_scratch(outliner, local))
                PUSH(effect->deferral.scratch, local);
        }
    }
}

static const char *outline(const Flow *flow, SharedEffect *effect, bool reads_early) {
    const Spot *first = effect->first;
    Outliner outliner = {.flow = flow,
                         .unit = unit_of(first->function),
                         .effect = effect,
                         .reads_early = reads_early,
                         .range = {text_of(first).start, text_of(effect->last).end}};
    effect->deferral = (Deferral){0};
    if (!first->is_cuttable || !first->parent) return "a macro hides it";
    find_scratch(&outliner);
    for (size_t i = first->index; i <= effect->last->index; i++)
        take_apart(&outliner, first->parent->parts.items[i],
                   i > first->index ? RUNS_SURELY : RUNS_FIRST);
    check_active_operand(&outliner);
    if (has_directive_in_the_way(effect)) fail(&outliner, "a directive stands in it or before it");
    return outliner.why_not ? outliner.why_not : why_unstable(flow, effect);
}

const char *find_deferral(const Flow *flow, SharedEffect *effect) {
    // Early reads are made and held even if the arm does not run, so they are the second choice.
    const char *why = outline(flow, effect, false);
    return why && outline(flow, effect, true) ? why : NULL;
}
