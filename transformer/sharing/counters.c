#include "sharing/counters.h"

#include "effects/summary.h"
#include "effects/variables.h"
#include "sharing/invariants.h"

// An index is traced back through this many locals and results.
enum { MAX_HOPS = 3 };

bool moves_pointer(const Spot *spot) {
    const Node *node = spot->node;
    if (node->kind == NODE_CALL) return pointee_of(node) && !node->call->callees.items[0].function;
    if (node->kind != NODE_SUBSCRIPT && !is_operator(node, NODE_BINARY, "+ -") &&
        !is_operator(node, NODE_ASSIGNMENT, "+= -="))
        return node->kind == NODE_STEP && pointee_of(node);
    const size_t array = !pointee_of(operand(node, 0));
    const Node *index = operand(node, !array);
    return pointee_of(operand(node, array)) && !pointee_of(index) &&
           (node->kind == NODE_ASSIGNMENT || !uncast(index)->is_constant);
}

static bool sets(const Spot *spot, const Symbol *local) {
    const Node *node = spot->node;
    return variable_set_by(node) == local;
}

// Whether the value comes from a shared counter. One that is only worked out beside a use of the
// state does not, and nor does an element of a table.
static bool comes_from_counter(const Instance *instance, const Spot *spot, int hops) {
    const Node *node = spot->node;
    if (spot->uses_state && !moves_pointer(spot)) return true;
    EACH (part, spot->parts) {
        const bool is_discarded = !part_index && is_operator(node, NODE_BINARY, ",");
        if (!is_discarded && comes_from_counter(instance, part, hops)) return true;
    }
    if (!hops) return false;
    EACH (callee, instance->visits[spot->position].callees) {
        EACH (exit, callee->body->spots) {
            if (exit->node->kind == NODE_RETURN && spot->calls_state &&
                comes_from_counter(callee, exit, hops - 1))
                return true;
        }
    }
    if (node->kind != NODE_NAME || node->symbol->kind != SYMBOL_LOCAL) return false;
    EACH (store, instance->body->spots) {
        if (sets(store, node->symbol) && store->holds_state &&
            comes_from_counter(instance, store, hops - 1))
            return true;
    }
    return false;
}

typedef struct {
    const Flow *flow;
    Routes seen;
} Tracer;

static bool has_own_part(Tracer *tracer, const Instance *instance, const Spot *spot);

static bool is_given_own_value(Tracer *tracer, const Root *parameter) {
    const Instance *owner = parameter->owner;
    if (!owner->caller) return !is_invariant_parameter(tracer->flow->cycle, parameter->variable);
    if (owner->body->is_called_back) return true;
    const size_t number = parameter->variable->parameter_number;
    EACH (caller, tracer->flow->instances) {
        EACH (call, caller->body->spots) {
            EACH (callee, caller->visits[call_index].callees) {
                if (callee == owner && (number >= call->parts.count ||
                                        has_own_part(tracer, caller, call->parts.items[number])))
                    return true;
            }
        }
    }
    return false;
}

static bool is_in_header_of_hb_for(const Spot *spot) {
    while (spot->parent && !spot->parent->node->is_hb_for) spot = spot->parent;
    return spot->parent && spot != LAST(spot->parent->parts);
}

static bool is_test(const Spot *spot) {
    const Spot *around = spot->parent;
    if (!around || !is_expression(spot->node)) return false;
    if (is_loop(around->node)) return !is_dropped(spot);
    return !spot->index && may_be_skipped(LAST(around->parts));
}

static bool has_own_test(Tracer *tracer, const Instance *instance, const Spot *whole) {
    for (size_t i = whole->position; i < whole->end; i++) {
        const Spot *spot = instance->body->spots.items[i];
        if (is_test(spot) && has_own_part(tracer, instance, spot)) return true;
    }
    return false;
}

static bool gets_value_outside(const Root *local, const Spot *part) {
    EACH (store, local->owner->body->spots) {
        const bool has_value = store->node->kind != NODE_VARIABLE || store->parts.count;
        if (has_value && sets(store, local->variable) && !lies_in(store, part)) return true;
    }
    return local->variable->parameter_number != 0;
}

// Whether a call's own test decides which store to the local is the last, as in
// `k = used; while (keys[--k] != n->id) {}`.
static bool is_steered(Tracer *tracer, const Root *local, const Spot *store) {
    if (!gets_value_outside(local, store)) return false;
    const Spots spots = local->owner->body->spots;
    EACH (spot, spots) {
        if (spot->node->kind == NODE_LABEL)
            return has_own_test(tracer, local->owner, spots.items[0]);
    }
    for (const Spot *part = store; gets_value_outside(local, part) && part->parent;
         part = part->parent) {
        if ((is_loop(part->parent->node) || may_be_skipped(part)) &&
            has_own_test(tracer, local->owner, part->parent))
            return true;
    }
    return false;
}

static bool is_own_local(Tracer *tracer, const Root *root) {
    const Symbol *local = root->variable;
    if (!local || local->is_address_taken || !is_scalar(local->type) ||
        (local->parameter_number && is_given_own_value(tracer, root)))
        return true;
    EACH (store, root->owner->body->spots) {
        if (sets(store, local) &&
            (is_in_header_of_hb_for(store) || has_own_part(tracer, root->owner, store) ||
             is_steered(tracer, root, store)))
            return true;
    }
    return false;
}

// As `current` is after `current = n->id`. A counter may still advance by an amount of a call's
// own.
static bool is_set_to_own_value(Tracer *tracer, const Route *route) {
    EACH (instance, tracer->flow->instances) {
        EACH (touch, instance->touches) {
            const Spot *store = touch.spot->parent;
            if (touch.access.kind != ACCESS_WRITE || !contains_route(touch.routes, route) ||
                !is_operator(store->node, NODE_ASSIGNMENT, "="))
                continue;
            const Spot *value = LAST(store->parts);
            if (!comes_from_counter(instance, value, MAX_HOPS) &&
                has_own_part(tracer, instance, value))
                return true;
        }
    }
    return false;
}

// Whether it reads something that may differ between calls that find the same state.
static bool has_own_part(Tracer *tracer, const Instance *instance, const Spot *spot) {
    const Touches touches = touches_under(instance, spot);
    EACH (touch, touches) {
        EACH (route, touch.routes) {
            const Root *root = route->root;
            if (touch.access.kind != ACCESS_READ || !add_route(&tracer->seen, route)) continue;
            if (root->is_shared ? is_set_to_own_value(tracer, route)
                                : root->kind != ROOT_LOCAL || is_own_local(tracer, root))
                return true;
        }
    }
    return false;
}

bool is_counted(const Flow *flow, const Instance *instance, const Spot *index) {
    return comes_from_counter(instance, index, MAX_HOPS) &&
           !has_own_part(&(Tracer){.flow = flow}, instance, index);
}
