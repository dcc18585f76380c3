#include "sharing/forms.h"

#include "effects/effects.h"
#include "effects/summaries.h"
#include "front/read.h"
#include "sharing/bodiless.h"
#include "sharing/bounds.h"
#include "sharing/deferral.h"
#include "sharing/output.h"
#include "sharing/scope.h"
#include "sharing/stalls.h"
#include "sharing/state.h"
#include "sharing/totals.h"
#include "support/arena.h"
#include "syntax/macros.h"

// What may be done to a function's text. A helper's other callers run the result too.
typedef enum { EDIT_NOTHING, EDIT_ORDER_ONLY, EDIT_GLOBALS, EDIT_ANYTHING } Licence;

typedef struct Draft Draft;
struct Draft {
    const Body *body;
    Licence licence;
    SharedEffects effects;
    LIST(Draft *) helpers; // that it needs edited
    const Spot *failure;   // a use of the state that nothing can put in order
    bool waits, is_chosen;
};

typedef struct {
    SharingRequest request;
    const Flow *flow;
    bool has_marks;
    LIST(Draft *) drafts;
} Planner;

static void plan_spot(Planner *planner, Draft *draft, const Spot *spot, const char *why);

// A cycle that calls this one can stay parallel beside it only if this one has marks.
static bool is_also_overlapped(const Planner *planner, const Function *helper) {
    const Cycle *own = planner->flow->cycle;
    const Functions callers = planner->has_marks ? all_callers(helper, own) : (Functions){0};
    EACH (caller, callers) {
        if (caller->cycle && may_overlap_calls(caller->cycle)) return true;
    }
    return contains_function(planner->request.also_overlapped, helper);
}

static Licence licence_for(const Planner *planner, const Body *body) {
    const Function *function = body->function;
    if (function->cycle == planner->flow->cycle) return EDIT_ANYTHING;
    if (!body->spots.items[0]->is_cuttable || body->is_called_back || function->cycle ||
        function->is_inline_definition || function->is_weak ||
        contains_function(planner->request.untouchable, function))
        return EDIT_NOTHING;
    if (is_also_overlapped(planner, function)) return EDIT_ORDER_ONLY;
    // A branch of some other call could give it a pointer to memory of its own.
    return has_unseen_callers(function, planner->flow->cycle) ? EDIT_GLOBALS : EDIT_ANYTHING;
}

static Draft *draft_of(Planner *planner, const Body *body) {
    EACH (known, planner->drafts) {
        if (known->body == body) return known;
    }
    Draft *draft = NEW(Draft);
    *draft = (Draft){.body = body, .licence = licence_for(planner, body)};
    PUSH(planner->drafts, draft);
    if (draft->licence) plan_spot(planner, draft, body->spots.items[0], NULL);
    return draft;
}

// Null unless the effects of the helper that the spot calls can be put in order where they stand.
static Draft *editable_helper(Planner *planner, const Spot *call) {
    const Function *callee = called_function(call->node);
    const Body *body = callee ? body_of(planner->flow, callee) : NULL;
    if (!body || call->uses_state || call->node->call->callees.count > 1) return NULL;
    Draft *draft = draft_of(planner, body);
    return draft->licence && !draft->failure ? draft : NULL;
}

static void add_effect(const Planner *planner, Draft *draft, SharedEffect effect) {
    if (!effect.last) effect.last = effect.first;
    effect.state = state_used(planner->flow, effect.first);
    PUSH(draft->effects, effect);
}

// ---- Wait ----

static bool can_wrap(const Spot *spot) {
    const Node *node = spot->node;
    if (!spot->is_cuttable) return false;
    if (is_expression(node)) return node->kind != NODE_INITIALISERS && !is_needed_as_place(spot);
    return is_statement(spot) && node->kind != NODE_DECLARATION && node->kind != NODE_CASE &&
           node->kind != NODE_LABEL &&
           (!spot->parent || spot->parent->node->kind != NODE_ATTRIBUTED);
}

static bool can_be_jumped_into(const Spot *spot) {
    EACH (part, spot->parts) {
        if (part->node->kind == NODE_LABEL ||
            (part->node->kind == NODE_CASE && spot->node->kind != NODE_SWITCH &&
             !(spot->parent && spot->parent->node->kind == NODE_SWITCH)) ||
            can_be_jumped_into(part))
            return true;
    }
    return false;
}

// Whether the spot is the nearest one around some use of the state that a wait can stand before.
static bool must_wait(Planner *planner, const Spot *spot) {
    if (spot->uses_state || (spot->calls_state && !editable_helper(planner, spot))) return true;
    EACH (part, spot->parts) {
        const bool can_hold_wait =
            can_wrap(part) || (part->is_cuttable && !is_expression(part->node) &&
                               part->parts.count && part->parts.items[0]->is_cuttable);
        if (part->holds_state && !can_hold_wait && must_wait(planner, part)) return true;
    }
    return false;
}

static void add_wait(const Planner *planner, Draft *draft, const Spot *spot, const char *why) {
    const bool is_body_of_switch =
        spot->parent && spot->parent->node->kind == NODE_SWITCH && !is_expression(spot->node);
    if (!can_wrap(spot) || spot->node->suspends || can_be_jumped_into(spot) || is_body_of_switch) {
        if (!draft->failure) draft->failure = spot;
        return;
    }
    draft->waits = true;
    add_effect(planner, draft,
               (SharedEffect){FORM_WAIT, spot, .why_it_waits = why ? why : "its value is needed"});
}

// ---- Fold and defer ----

static bool may_hold_back(const Planner *planner, const Draft *draft, const SharedEffect *effect) {
    if (planner->flow->cycle->mode == MODE_UNCHECKED || draft->licence < EDIT_GLOBALS) return false;
    const Spot *first = effect->first;
    EACH (instance, draft->body->instances) {
        for (size_t i = first->index; i <= effect->last->index; i++) {
            const Touches touches = touches_under(instance, first->parent->parts.items[i]);
            EACH (touch, touches) {
                const Symbol *root = touch.access.path.root;
                const bool is_global = (root && root->kind == SYMBOL_GLOBAL) ||
                                       touch.routes.items[0]->root->kind == ROOT_ORDER;
                if (draft->licence == EDIT_GLOBALS && !is_local_touch(&touch) && !is_global)
                    return false;
            }
        }
    }
    return true;
}

// Whether what stays in place can be put in order by itself, with no wait around the whole.
static bool are_operands_free(Planner *planner, const Spot *spot) {
    if (spot->calls_state && !editable_helper(planner, spot)) return false;
    EACH (part, spot->parts) {
        if (part->holds_state && !are_operands_free(planner, part)) return false;
    }
    return true;
}

static bool try_fold(Planner *planner, Draft *draft, const Spot *spot) {
    SharedEffect effect = {FORM_FOLD, spot, spot, .state = NULL};
    const Total *total = &effect.total;
    if (!find_total(planner->flow, spot, &effect.total) ||
        !is_type_known_before(spot->function, total->place->node->type->writable) ||
        has_directive_in_the_way(&effect) || !may_hold_back(planner, draft, &effect) ||
        (total->term && !are_operands_free(planner, total->term)))
        return false;
    const Function *any = planner->flow->cycle->functions.items[0];
    effect.is_order_free = !(any->summary->traits & EFFECT_ENDS);
    add_effect(planner, draft, effect);
    if (total->term) plan_spot(planner, draft, total->term, NULL);
    return true;
}

// Returns why not.
static const char *try_deferral(Planner *planner, Draft *draft, const Spot *first,
                                const Spot *last) {
    SharedEffect effect = {FORM_DEFER, first, last, .state = NULL};
    if (!first->parent || !may_hold_back(planner, draft, &effect))
        return "its function has other callers";
    const char *why = find_deferral(planner->flow, &effect);
    if (why) return why;
    add_effect(planner, draft, effect);
    EACH (operand, effect.deferral.operands) plan_spot(planner, draft, operand, NULL);
    return NULL;
}

static bool uses_state_in_place(Planner *planner, const Spot *spot) {
    if (spot->uses_state) return true;
    const Draft *helper = spot->calls_state ? editable_helper(planner, spot) : NULL;
    if (spot->calls_state && !helper) return true;
    // A helper that waits is better deferred whole, unless that holds back much else.
    if (helper && helper->waits &&
        (!(helper->body->function->summary->traits & EFFECT_LONG) ||
         surely_waits(helper->effects, helper->body->spots.items[0])))
        return true;
    EACH (part, spot->parts) {
        if (part->holds_state && uses_state_in_place(planner, part)) return true;
    }
    return false;
}

// Whether the spot is one effect, and not some code with effects in it.
static bool is_one_effect(Planner *planner, const Spot *spot) {
    if (!is_dropped(spot) || !spot->is_cuttable) return false;
    const Node *node = spot->node;
    if (spot->is_marked) return node->kind != NODE_DECLARATION;
    if (node->kind == NODE_IF && spot->parts.items[0]->is_cuttable)
        return uses_state_in_place(planner, spot->parts.items[0]);
    const bool is_opaque = spot->parts.count && !spot->parts.items[0]->is_cuttable;
    if (!is_opaque && (node->kind == NODE_CONDITIONAL || is_operator(node, NODE_BINARY, "&& ||")))
        return uses_state_in_place(planner, spot->parts.items[0]);
    const bool is_list = node->kind == NODE_PARENTHESES || is_operator(node, NODE_BINARY, ",");
    return (is_opaque || (is_expression(node) && !is_list)) && node->kind != NODE_DECLARATION &&
           uses_state_in_place(planner, spot);
}

// The last statement of the block that needs a variable declared in this one, or in one between.
static const Spot *end_of_run(const Spot *declaration) {
    const Spots statements = declaration->parent->parts;
    Symbols declared = {0};
    const Spot *last = declaration;
    for (size_t i = declaration->index; i <= last->index; i++) {
        const Node *node = statements.items[i]->node;
        if (node->kind != NODE_DECLARATION) continue;
        EACH (variable, node->operands) PUSH(declared, variable->symbol);
        for (size_t later = last->index + 1; later < statements.count; later++) {
            const Nodes nodes = all_nodes(statements.items[later]->node);
            EACH (name, nodes) {
                if (name->symbol && contains_symbol(declared, name->symbol))
                    last = statements.items[later];
            }
        }
    }
    return last;
}

static void plan_block(Planner *planner, Draft *draft, const Spot *block) {
    for (size_t i = 0; i < block->parts.count; i++) {
        const Spot *statement = block->parts.items[i];
        const char *why = NULL;
        if (statement->node->kind == NODE_DECLARATION && statement->holds_state &&
            uses_state_in_place(planner, statement) && is_dropped(end_of_run(statement))) {
            why = try_deferral(planner, draft, statement, end_of_run(statement));
            if (!why) i = end_of_run(statement)->index;
            if (!why) continue;
        }
        plan_spot(planner, draft, statement, why);
    }
}

// Other callers could pass a stream of their own.
static bool may_use_twin(const Planner *planner, const Draft *draft, const Spot *call) {
    EACH (argument, call->node->operands) {
        const Symbol *named = named_symbol(argument);
        if (draft->licence != EDIT_ANYTHING && is_stream(argument->type) &&
            !(named && named->kind == SYMBOL_GLOBAL))
            return false;
    }
    return planner->flow->cycle->mode != MODE_UNCHECKED;
}

// `why` says what kept the statement around the spot from being deferred.
static void plan_spot(Planner *planner, Draft *draft, const Spot *spot, const char *why) {
    if (!spot->holds_state) return;
    const char *twin = may_use_twin(planner, draft, spot) ? twin_of(planner->flow, spot) : NULL;
    if (twin) {
        add_effect(planner, draft, (SharedEffect){FORM_OUTPUT, spot, .twin = twin});
        EACH (part, spot->parts) plan_spot(planner, draft, part, NULL);
        return;
    }
    if (is_one_effect(planner, spot)) {
        if (try_fold(planner, draft, spot)) return;
        why = try_deferral(planner, draft, spot, spot);
        if (!why) return;
    }
    const bool is_marked = spot->is_marked && can_wrap(spot) && !spot->node->suspends;
    if (is_marked || must_wait(planner, spot)) {
        add_wait(planner, draft, spot, why);
    } else if (spot->node->kind == NODE_BLOCK) {
        plan_block(planner, draft, spot);
    } else {
        if (spot->calls_state) PUSH(draft->helpers, editable_helper(planner, spot));
        if (spot->calls_state) draft->waits = draft->waits || LAST(draft->helpers)->waits;
        EACH (part, spot->parts) plan_spot(planner, draft, part, is_statement(part) ? NULL : why);
    }
}

static void choose(Draft *draft, Sharing *sharing) {
    if (draft->is_chosen) return;
    draft->is_chosen = true;
    if (draft->failure && !sharing->obstacle.reason) {
        sharing->obstacle.where = draft->failure->node->location;
        sharing->obstacle.reason =
            format("hbgen cannot make line %u wait for its turn", sharing->obstacle.where.line);
    }
    EACH (effect, draft->effects) PUSH(sharing->effects, effect);
    EACH (helper, draft->helpers) choose(helper, sharing);
}

static void catch_up_after_loops(const Body *body, Sharing *sharing) {
    EACH (spot, body->spots) {
        if (spot->node->is_hb_for && !spot->parent->is_in_hb_for && spot->holds_state)
            PUSH(sharing->effects, (SharedEffect){FORM_CATCH_UP, spot, spot, .state = NULL});
    }
}

static bool can_hold_views(const void *planner, const Body *body) {
    return licence_for(planner, body) >= EDIT_GLOBALS;
}

// One that a deferral takes out of its function is read with the turn. Any other goes before the
// effects around it, so that a filter encloses its `if`.
static SharedEffects with_views(SharedEffects views, SharedEffects effects) {
    SharedEffects all = {0};
    EACH (view, views) {
        bool is_moved = false;
        EACH (effect, effects) {
            const Range range = {text_of(effect.first).start, text_of(effect.last).end};
            bool is_rewritten = view.form == FORM_VIEW &&
                                (effect.form == FORM_DEFER || effect.form == FORM_FOLD) &&
                                range_contains(range, view.first->node->range);
            EACH (kept, effect.deferral.operands)
                is_rewritten = is_rewritten && !lies_in(view.first, kept);
            if (effect.form == FORM_FOLD && effect.total.term &&
                lies_in(view.first, effect.total.term))
                is_rewritten = false;
            const bool holds_filter = view.form == FORM_FILTER && effect.form == FORM_DEFER &&
                                      view.first != effect.first &&
                                      range_contains(range, view.first->node->range);
            is_moved = is_moved || is_rewritten || holds_filter;
        }
        if (!is_moved) PUSH(all, view);
    }
    EACH (effect, effects) PUSH(all, effect);
    return all;
}

// The line that has to wait may not look like a use of the state.
static Obstacle with_second_route(const Flow *flow, Obstacle obstacle) {
    if (flow->second_route) {
        obstacle.reason = format("%s; line %u may reach shared state by a second route",
                                 obstacle.reason, flow->second_route->node->location.line);
        if (!obstacle.way_out)
            obstacle.way_out = "if it does, use one name or pointer for that state throughout; if "
                               "not, keep the state in a static array of its own";
    }
    return obstacle;
}

Sharing find_sharing(SharingRequest request) {
    Sharing sharing = {0};
    Flow *flow = follow_pointers(request.cycle);
    if (!flow) {
        return (Sharing){.obstacle = {"its pointers lead to too many places to follow",
                                      .where = request.cycle->functions.items[0]->location}};
    }
    Planner planner = {.request = request, .flow = flow, .has_marks = has_marks(request.cycle)};
    const SharedEffects views =
        find_views_of_bounds(flow, can_hold_views, &planner, &sharing.bounds);
    if (!find_state(flow, request.contested)) return (Sharing){0};
    EACH (function, request.cycle->functions)
        choose(draft_of(&planner, body_of(flow, function)), &sharing);
    sharing.effects = with_views(views, sharing.effects);
    if (!sharing.obstacle.reason) sharing.obstacle = find_stall(flow, sharing.effects);
    if (sharing.obstacle.reason)
        return (Sharing){.obstacle = with_second_route(flow, sharing.obstacle)};
    if (!flow->recurses) catch_up_after_loops(flow->bodies.items[0], &sharing);
    return sharing;
}

bool has_marks(const Cycle *cycle) {
    const Functions reached = functions_reached(cycle->functions.items[0]);
    EACH (function, reached) {
        if (!function->is_in_main_file && has_word_in_file(function, "HB_ORDERED")) return true;
        if (!function->is_in_main_file) continue;
        const Unit *unit = cycle->unit;
        for (size_t i = invocation_from(unit, function->range.start);
             i < unit->invocations.count && unit->invocations.items[i].start < function->range.end;
             i++) {
            if (contains_string(words_reached(unit, unit->invocations.items[i]), "HB_ORDERED"))
                return true;
        }
    }
    return false;
}
