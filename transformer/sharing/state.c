#include "sharing/state.h"

#include "effects/variables.h"
#include "sharing/aliases.h"
#include "sharing/bodiless.h"
#include "sharing/counters.h"
#include "sharing/declared.h"

bool touches_state(const Touch *touch) {
    if (is_of_last_words(touch)) return false;
    EACH (route, touch->routes) {
        if (overlaps_state(route)) return true;
    }
    return false;
}

// Returns whether the state grew.
static bool make_state(const Flow *flow, const Touch *write) {
    bool grew = false;
    EACH (route, write->routes) {
        if (!route->root->is_shared || route->is_state || may_be_in_workspace(flow, route))
            continue;
        grew = route->is_state = true;
    }
    return grew;
}

static bool is_written_at(const Touch *touch, Location where, bool by_line_alone) {
    const Location own = touch->spot->node->location;
    if (by_line_alone) where.column = own.column;
    return touch->access.kind == ACCESS_WRITE && touch->access.clues.evidence == EVIDENCE_SEEN &&
           same_location(own, where);
}

// A line that an earlier round edited has other columns.
static void add_contested(const Flow *flow, Location where) {
    bool is_found = false;
    for (int pass = 0; pass < 2 && !is_found; pass++) {
        EACH (instance, flow->instances) {
            EACH (touch, instance->touches) {
                if (!is_written_at(&touch, where, pass > 0)) continue;
                make_state(flow, &touch);
                is_found = true;
            }
        }
    }
}

static void mark_holders(Spot *spot) {
    for (; spot && !spot->holds_state; spot = spot->parent) spot->holds_state = true;
}

static bool has_state(const Instance *instance) {
    const Touches touches = touches_under(instance, instance->body->spots.items[0]);
    EACH (touch, touches) {
        if (touches_state(&touch)) return true;
    }
    return false;
}

static void mark_spots(const Flow *flow) {
    EACH (instance, flow->instances) {
        const Spots spots = instance->body->spots;
        EACH (touch, instance->touches) {
            if (touches_state(&touch)) spots.items[touch.spot->position]->uses_state = true;
        }
        EACH (spot, spots) {
            EACH (callee, instance->visits[spot_index].callees)
                spot->calls_state = spot->calls_state || has_state(callee);
            if (spot->uses_state || spot->calls_state) mark_holders(spot);
        }
    }
}

static bool uses_state_itself(const Spot *spot) {
    EACH (part, spot->parts) {
        if (part->holds_state && uses_state_itself(part)) return true;
    }
    // Output says nothing of what else its statement writes, and nor does a lock.
    return spot->uses_state && (spot->node->kind != NODE_CALL || spot->is_under_mark);
}

// Whether the place is worked out from the state, as in `k = found++; out[k] = x;`.
static bool depends_on_state(const Body *body, const Spot *place) {
    if (place->holds_state) return true;
    EACH (spot, body->spots) {
        const Node *node = spot->node;
        const Symbol *set = variable_set_by(node);
        if (set && set->kind == SYMBOL_LOCAL && spot->holds_state && mentions(place->node, set))
            return true;
    }
    return false;
}

// Whether the write is part of one effect with a use of the state.
static bool goes_with_state(const Touch *write) {
    if (depends_on_state(write->instance->body, write->spot)) return true;
    const Spot *spot = write->spot;
    while (!is_statement(spot)) spot = spot->parent;
    if (is_expression(spot->node) && uses_state_itself(spot)) return true;
    for (; spot && !spot->node->suspends; spot = spot->parent) {
        if (spot->node->kind == NODE_IF && uses_state_itself(spot->parts.items[0])) return true;
    }
    return false;
}

static bool widen_state(const Flow *flow) {
    bool grew = false;
    EACH (instance, flow->instances) {
        EACH (touch, instance->touches) {
            const Access *access = &touch.access;
            if (access->kind == ACCESS_READ || access->clues.evidence == EVIDENCE_ASSUMED ||
                access->clues.atomicity || (access->type && access->type->is_atomic) ||
                may_take_lock(touch.spot))
                continue;
            const bool is_seen = access->clues.evidence == EVIDENCE_SEEN;
            if (touch.spot->is_under_mark || (is_seen && goes_with_state(&touch)))
                grew = make_state(flow, &touch) || grew;
        }
        EACH (spot, instance->body->spots) {
            const Touches marked = spot->is_marked ? touches_under(instance, spot) : (Touches){0};
            EACH (touch, marked) {
                if (touch.access.kind != ACCESS_READ) grew = make_state(flow, &touch) || grew;
            }
        }
    }
    return grew;
}

static bool widen_to_aliases(Flow *flow) {
    Routes picked = {0};
    Routes filled = {0};
    EACH (instance, flow->instances) {
        EACH (spot, instance->body->spots) {
            if (!moves_pointer(spot)) continue;
            const bool is_subscript = spot->node->kind == NODE_SUBSCRIPT;
            const Spot *array =
                is_subscript ? spot->parts.items[!pointee_of(operand(spot->node, 0))] : spot;
            const bool is_reversed = (is_subscript || spot->node->kind == NODE_BINARY) &&
                                     !pointee_of(operand(spot->node, 0));
            const Spot *index = is_reversed ? spot->parts.items[0] : LAST(spot->parts);
            add_routes(is_counted(flow, instance, index) ? &filled : &picked,
                       instance->visits[array->position].value);
        }
    }
    return add_aliases(flow, picked, filled);
}

static void add_hazards(Flow *flow) {
    EACH (instance, flow->instances) {
        EACH (touch, instance->touches) {
            const CallFacts *call = touch.spot->node->call;
            const HazardKind hazard =
                call ? call->callees.items[0].summary->hazard.kind : HAZARD_NONE;
            if (hazard == HAZARD_STREAM) flow->streams->is_state = true;
            if (hazard == HAZARD_LIBRARY_STATE) flow->generators->is_state = true;
        }
    }
}

static bool has_any_state(const Flow *flow) {
    EACH (body, flow->bodies) {
        EACH (spot, body->spots) {
            if (spot->uses_state || spot->is_marked) return true;
        }
    }
    return false;
}

bool find_state(Flow *flow, Locations contested) {
    const bool infers = flow->cycle->mode != MODE_UNCHECKED;
    if (infers) add_hazards(flow);
    EACH (where, contested) add_contested(flow, where);
    mark_spots(flow);
    if (!has_any_state(flow)) return false;
    flow->marks->is_state = true;
    do {
        mark_spots(flow);
    } while (infers && widen_state(flow));
    if (infers && widen_to_aliases(flow)) mark_spots(flow);
    return true;
}

const char *state_used(const Flow *flow, const Spot *spot) {
    EACH (instance, body_of(flow, spot->function)->instances) {
        const Touches touches = touches_under(instance, spot);
        EACH (touch, touches) {
            EACH (route, touch.routes) {
                if (overlaps_state(route)) return route->root->name;
            }
        }
    }
    return flow->marks->root->name;
}

bool uses_state_directly(const Spot *spot) {
    EACH (part, spot->parts) {
        if (uses_state_directly(part)) return true;
    }
    return spot->uses_state;
}
