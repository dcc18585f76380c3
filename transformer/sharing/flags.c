#include "sharing/flags.h"

#include "effects/endings.h"
#include "sharing/positions.h"
#include "sharing/restoring.h"
#include "syntax/macros.h"

// Only steps can be abandoned, and the iterations of an HB_FOR are none.
static bool can_watch_flags(const Flow *flow) {
    EACH (function, flow->cycle->functions) {
        EACH (node, function->nodes) {
            if (node->is_hb_for) return false;
        }
    }
    return flow->cycle->mode == MODE_SEARCH;
}

// ---- What is stored before it is read ----

static Position position_of(const Touch *touch) { return (Position){touch->instance, touch->spot}; }

static bool lies_under(Position inner, const Instance *instance, const Spot *outer) {
    while (inner.spot && (inner.instance != instance || inner.spot != outer)) inner = around(inner);
    return inner.spot != NULL;
}

static Position outside_helpers(Position at) {
    while (at.spot && at.instance->caller) at = around(at);
    return at;
}

// Whether `first` stands before `second`; and if it must be sure, on every way there.
static bool comes_before(Position first, Position second, bool must_be_sure) {
    bool may_be_jumped_over = false;
    for (Position at = first; at.spot; at = around(at)) {
        const Spot *parent = at.spot->parent;
        if (must_be_sure && parent && may_be_skipped(at.spot)) return false;
        if (may_be_jumped_over && (!parent || is_loop(parent->node))) return false;
        if (!parent) continue;
        if (parent == second.spot && at.instance == second.instance) return true;
        EACH (part, parent->parts) {
            const NodeKind kind = part->node->kind;
            if (part_index < at.spot->index)
                may_be_jumped_over = may_be_jumped_over || (must_be_sure && has_jump(part->node));
            if (part_index <= at.spot->index) continue;
            if (must_be_sure && (kind == NODE_LABEL || kind == NODE_CASE)) return false;
            if (lies_under(second, at.instance, part)) return true;
        }
    }
    return false;
}

typedef enum { BEFORE_NO_CALL, BEFORE_SOME_CALL, BEFORE_EVERY_CALL } Lead;

// A move leads to a call, and a store that only a hit comes to does not.
static Lead lead_of(Position store) {
    const Instance *instance = outside_helpers(store).instance;
    bool has_some = false;
    bool has_all = true;
    for (size_t i = 0; instance && i < instance->body->spots.count; i++) {
        const Spot *call = instance->body->spots.items[i];
        if (!is_recursive_call(call->function, call->node)) continue;
        const bool leads = comes_before(store, (Position){instance, call}, true);
        has_some = has_some || leads;
        has_all = has_all && leads;
    }
    if (!has_some) return BEFORE_NO_CALL;
    return has_all ? BEFORE_EVERY_CALL : BEFORE_SOME_CALL;
}

// As in `if (depth == 0) return evaluate(board);`.
static bool is_in_base_case(Position at) {
    for (const Spot *spot = outside_helpers(at).spot; spot && spot->parent && !spot->node->suspends;
         spot = spot->parent) {
        const Node *node = spot->node;
        if (node->kind == NODE_RETURN) return true;
        if (node->kind == NODE_BLOCK && LAST(node->operands)->kind == NODE_RETURN) return true;
    }
    return false;
}

// As in `path[depth]` and `moves[i].from`.
static bool has_varying_index(const Node *place) {
    for (; is_lvalue(place) && place->operands.count; place = operand(place, 0)) {
        if (place->kind == NODE_SUBSCRIPT && !operand(place, 1)->is_constant) return true;
    }
    return false;
}

static bool is_seen(const Touch *touch) {
    return touch->access.clues.evidence == EVIDENCE_SEEN &&
           !touch->instance->visits[touch->spot->position].calls_outside;
}

// Whether the read may be taken to see this store, or another like it, and never a leftover.
static bool is_stored_for(const Touch *write, const Touch *read) {
    const Node *place = write->spot->node;
    const Position store = position_of(write);
    const bool is_element = has_varying_index(place);
    if (!is_element && !place->call &&
        !is_operator(write->spot->parent->node, NODE_ASSIGNMENT, "="))
        return false;
    const Lead lead = lead_of(store);
    if (lead >= (is_element ? BEFORE_SOME_CALL : BEFORE_EVERY_CALL) ||
        comes_before(store, position_of(read), true))
        return true;
    // A list, which is read as far as it has been filled.
    return is_element && (read->spot->node->call || has_varying_index(read->spot->node)) &&
           (lead_of(outside_helpers(store)) != BEFORE_NO_CALL ||
            (is_in_base_case(store) && is_in_base_case(position_of(read)) &&
             comes_before(store, position_of(read), false)));
}

// ---- Flags ----

static bool may_see_hit(const Touch *read, const Route *place, Touches writes) {
    bool is_written_here = false;
    bool is_seen_written = false;
    EACH (write, writes) {
        const bool is_here = contains_route(write.routes, place);
        // The moves of outside code are no sign that it stores to a part which this file reads.
        if (is_here && (is_seen(&write) || !is_seen(read)) && is_stored_for(&write, read))
            return false;
        is_written_here = is_written_here || (is_here && is_seen(&write));
        is_seen_written = is_seen_written || is_seen(&write);
    }
    return is_written_here ||
           (writes.count && !is_seen_written && contains_route(read->routes, place) &&
            !has_varying_index(read->spot->node));
}

bool is_watched_flag(const Flow *flow, const Route *place) {
    if (!can_watch_flags(flow)) return false;
    if (write_of(flow, place) && is_set_for_good(flow, place)) return true;
    const Touches writes = writes_to(flow, place);
    EACH (instance, flow->instances) {
        EACH (touch, instance->touches) {
            bool meets = false;
            EACH (route, touch.routes) meets = meets || routes_overlap(route, place);
            if (meets && touch.access.kind == ACCESS_READ &&
                !is_recursive_call(touch.spot->function, touch.spot->node) &&
                may_see_hit(&touch, place, writes))
                return true;
        }
    }
    return false;
}

// As opposed to a struct that it is cast to.
static bool is_member_of(const Flow *flow, const Member *member, const Type *type) {
    EACH (body, flow->bodies) {
        EACH (spot, body->spots) {
            const Type *whole = spot->node->member == member ? operand(spot->node, 0)->type : NULL;
            if (whole && same_type(whole->element ? whole->element : whole, type)) return true;
        }
    }
    return false;
}

// As in `#define hit outcome.hit`.
static bool is_macro_name(const Cycle *cycle, const char *name) {
    EACH (function, cycle->functions) {
        if (macro_at(cycle->unit, name, function->range.start) ||
            macro_at(cycle->unit, name, function->range.end))
            return true;
    }
    return false;
}

// The smallest part around the place that `offsetof` can name, and its type if it may be divided.
static const char *designator_of(const Flow *flow, const Route *workspace, const Route *place,
                                 const Type **type) {
    if (place == workspace) return "";
    const char *outer = designator_of(flow, workspace, place->parent, type);
    const Member *member = place->member;
    if (!*type || !member->type || member->is_bit_field || member->is_open_ended ||
        !is_member_of(flow, member, *type) || is_macro_name(flow->cycle, member->name)) {
        *type = NULL;
        return outer;
    }
    *type = member->type;
    return format("%s%s%s", outer, *outer ? "." : "", member->name);
}

Strings find_flags(const Flow *flow, const Annotation *declared, const Route *workspace) {
    Strings flags = {0};
    long long count = 0;
    const bool is_one = constant_value(declared->count, &count) && count == 1;
    EACH (place, workspace->root->routes) {
        if (!is_part_of(place, workspace) || !is_watched_flag(flow, place)) continue;
        const Type *type = is_one ? declared->subject->type->element : NULL;
        const char *flag = designator_of(flow, workspace, place, &type);
        if (!contains_string(flags, flag)) PUSH(flags, flag);
    }
    return flags;
}
