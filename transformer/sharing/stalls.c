#include "sharing/stalls.h"

#include "analysis/control.h"
#include "effects/effects.h"
#include "effects/endings.h"
#include "sharing/bounds.h"
#include "sharing/state.h"
#include "support/arena.h"

// Helpers are looked into this deep.
enum { MAX_DEPTH = 6 };

static const Spot *body_with_effects(SharedEffects effects, const Function *function) {
    EACH (effect, effects) {
        const Spot *spot = effect.first;
        while (spot->parent) spot = spot->parent;
        if (spot->function == function && !function->cycle) return spot;
    }
    return NULL;
}

static const SharedEffect *sure_wait(SharedEffects effects, const Spot *spot, int depth) {
    if (!spot->holds_state) return NULL;
    EACH (effect, effects) {
        if (effect.form == FORM_FILTER && lies_in(spot, effect.first)) return NULL;
    }
    for (size_t i = 0; i < effects.count; i++) {
        const SharedEffect *effect = &effects.items[i];
        if (effect->form == FORM_WAIT && lies_in(spot, effect->first)) return effect;
        if (effect->form == FORM_DEFER && spot == effect->first) return NULL;
    }
    EACH (part, spot->parts) {
        const SharedEffect *wait = may_be_skipped(part) ? NULL : sure_wait(effects, part, depth);
        if (wait) return wait;
        if (spot->node->kind == NODE_BLOCK && has_jump(part->node)) return NULL;
    }
    if (spot->node->kind == NODE_IF && spot->parts.count == 3 &&
        sure_wait(effects, spot->parts.items[1], depth))
        return sure_wait(effects, spot->parts.items[2], depth);
    const Spot *helper =
        spot->calls_state && depth ? body_with_effects(effects, called_function(spot->node)) : NULL;
    return helper ? sure_wait(effects, helper, depth - 1) : NULL;
}

bool surely_waits(SharedEffects effects, const Spot *spot) {
    return sure_wait(effects, spot, MAX_DEPTH) != NULL;
}

static const char *key_of(Range range) { return format("%zu-%zu", range.start, range.end); }

// By operation: the wait that it is sure to meet, if any.
static const SharedEffect **waits_in(const Body *body, SharedEffects effects) {
    Map outermost = {0};
    EACH (spot, body->spots) {
        const char *key = spot->holds_state ? key_of(spot->node->range) : NULL;
        if (key && !map_get(&outermost, key)) map_put(&outermost, key, spot);
    }
    const Ops ops = body->function->graph->ops;
    const SharedEffect **waits = NEW_ARRAY(const SharedEffect *, ops.count);
    EACH (op, ops) {
        const Spot *spot = op->node ? map_get(&outermost, key_of(op->node->range)) : NULL;
        if (spot) waits[op->number] = sure_wait(effects, spot, MAX_DEPTH);
    }
    return waits;
}

typedef struct {
    const Body *body;
    const SharedEffect **waits;
    const SharedEffect *met;
} Walk;

// The operations that can be reached from `start` without a wait.
static Ops free_from(Walk *walk, Op *start) {
    Ops reached = {0};
    Bits seen = {0};
    PUSH(reached, start);
    EACH (op, reached) {
        EACH (next, op->successors) {
            if (bits_has(seen, next->number)) continue;
            bits_add(&seen, next->number);
            const SharedEffect *wait = walk->waits[next->number];
            if (wait && !walk->met) walk->met = wait;
            if (!wait) PUSH(reached, next);
        }
    }
    return reached;
}

static bool can_return_freely(Walk *walk, Op *start) {
    const Ops reached = free_from(walk, start);
    EACH (op, reached) {
        if (op->kind == OP_RETURN) return true;
    }
    return false;
}

static bool takes_long(const Graph *graph, const Op *op) {
    return op->enters_long_loop ||
           (op->node && statement_effects(graph->function, op->node).traits & EFFECT_LONG);
}

// Whether some call or iteration can be run from its start to its end without a wait, or has long
// work to do before it waits.
static bool has_free_path(Walk *walk) {
    const Graph *graph = walk->body->function->graph;
    Op *entry = graph->ops.items[0];
    walk->met = walk->met ? walk->met : walk->waits[entry->number];
    const Ops reached = walk->waits[entry->number] ? (Ops){0} : free_from(walk, entry);
    EACH (op, reached) {
        if (ends_sibling(op) && can_return_freely(walk, op)) return true;
        if (op->kind != OP_CALL && hb_for_around(op) && takes_long(graph, op)) return true;
    }
    return false;
}

// Whether some call can end without calling or waiting, or has long work to do before it waits.
static bool has_free_leaf(Walk *walk) {
    const Graph *graph = walk->body->function->graph;
    Bits seen = {0};
    Ops reached = {0};
    PUSH(reached, graph->ops.items[0]);
    EACH (op, reached) {
        const SharedEffect *wait = walk->waits[op->number];
        if (wait && !walk->met) walk->met = wait;
        if (op->kind != OP_CALL && takes_long(graph, op)) return true;
        if (wait || op->kind == OP_CALL) continue;
        if (op->kind == OP_RETURN) return true;
        EACH (next, op->successors) {
            if (!bits_has(seen, next->number)) PUSH(reached, next);
            bits_add(&seen, next->number);
        }
    }
    return false;
}

static bool leads_to_call(const Body *body, const Spot *spot) {
    EACH (op, body->function->graph->ops) {
        if (!op->node || !range_contains(op->node->range, spot->node->range)) continue;
        const Bits after = reachable_after(op);
        EACH (site, body->function->graph->sites) {
            if (site->callee && bits_has(after, site->op->number)) return true;
        }
    }
    return false;
}

static const SharedEffect *wait_for(const Flow *flow, SharedEffects effects, const Touch *write) {
    for (size_t i = 0; i < effects.count; i++) {
        const SharedEffect *effect = &effects.items[i];
        if (effect->form != FORM_WAIT) continue;
        EACH (instance, body_of(flow, effect->first->function)->instances) {
            const Touches touches = touches_under(instance, effect->first);
            EACH (touch, touches) {
                if (routes_overlap(touch.routes.items[0], write->routes.items[0])) return effect;
            }
        }
    }
    return NULL;
}

// An array that is set on the way down and needed further on is a board, which every call reads.
static const SharedEffect *wait_for_board(const Flow *flow, SharedEffects effects,
                                          const Body *body) {
    EACH (spot, body->spots) {
        if (!spot->holds_state || !is_expression(spot->node) || !is_statement(spot)) continue;
        const Touches touches = touches_under(body->instances.items[0], spot);
        EACH (touch, touches) {
            const Node *node = touch.spot->node;
            if (touch.access.kind != ACCESS_WRITE || node->kind != NODE_SUBSCRIPT ||
                !touches_state(&touch) || touch.spot->parts.items[1]->holds_state)
                continue;
            const SharedEffect *wait = wait_for(flow, effects, &touch);
            if (wait && leads_to_call(body, spot)) return wait;
        }
    }
    return NULL;
}

Obstacle find_stall(const Flow *flow, SharedEffects effects) {
    Walk walk = {0};
    bool is_free = false;
    bool ends_freely = !flow->recurses;
    const SharedEffect *wait = NULL;
    EACH (function, flow->cycle->functions) {
        walk.body = body_of(flow, function);
        walk.waits = waits_in(walk.body, effects);
        is_free = is_free || has_free_path(&walk);
        ends_freely = ends_freely || has_free_leaf(&walk);
        if (!wait) wait = wait_for_board(flow, effects, walk.body);
    }
    if (!(is_free && ends_freely) && walk.met) wait = walk.met;
    if (!wait) return (Obstacle){0};
    const Location where = wait->first->node->location;
    const char *bound = flow->bounds.count ? NULL : likely_bound(flow, wait->first);
    const char *way_out = bound ? format("if an earlier value of it only prunes less, add "
                                         "'HB_BOUND(%s);' at the top of '%s'",
                                         bound, wait->first->function->name)
                                : NULL;
    if (!way_out && is_pointer_call(wait->first->node) && !wait->first->is_under_mark)
        way_out = "put HB_ORDERED before the call through the pointer";
    return (Obstacle){format("every call would have to wait for its turn on line %u, since %s",
                             where.line, wait->why_it_waits),
                      way_out, .where = where};
}
