#include "sharing/flags.h"

#include "effects/endings.h"
#include "sharing/restoring.h"

bool can_watch_flags(const Flow *flow) {
    EACH (function, flow->cycle->functions) {
        EACH (node, function->nodes) {
            if (node->is_hb_for) return false;
        }
    }
    return flow->cycle->mode == MODE_SEARCH;
}

// As a move is, and a store that only a hit comes to is not.
static bool is_on_way_to_call(const Spot *spot) {
    for (; spot->parent && !(may_be_skipped(spot) && is_statement(spot)); spot = spot->parent) {
        EACH (later, spot->parent->parts) {
            if (later_index > spot->index && later->node->suspends) return true;
        }
        if (is_recursive_call(spot->function, spot->parent->node)) return true;
    }
    return false;
}

static bool may_be_passed_over(const Spot *spot) {
    for (; spot->parent; spot = spot->parent) {
        EACH (earlier, spot->parent->parts) {
            if (earlier_index < spot->index && has_jump(earlier->node)) return true;
        }
        if (may_be_skipped(spot)) return true;
    }
    return false;
}

// Whether the calls may leave anything there, since it is always stored before it is read.
static bool makes_leftover(const Touch *write, const Spot *spot) {
    const Node *place = write->spot->node;
    const bool is_scalar_member = is_scalar(place->type) && place->kind != NODE_SUBSCRIPT;
    return write->access.clues.evidence == EVIDENCE_SEEN && is_on_way_to_call(spot) &&
           (!is_scalar_member || (is_operator(write->spot->parent->node, NODE_ASSIGNMENT, "=") &&
                                  !(write->instance->caller && may_be_passed_over(write->spot))));
}

// As in `if (depth == 0) return evaluate(board);`.
static bool is_in_base_case(const Spot *spot) {
    for (; spot->parent && !spot->node->suspends; spot = spot->parent) {
        const Node *node = spot->node;
        if (node->kind == NODE_RETURN) return true;
        if (node->kind == NODE_BLOCK && LAST(node->operands)->kind == NODE_RETURN) return true;
    }
    return false;
}

static bool is_flag(const Flow *flow, const Route *place) {
    bool is_read = false;
    EACH (function, flow->cycle->functions) {
        const Instance *instance = body_of(flow, function)->instances.items[0];
        EACH (spot, instance->body->spots) {
            if (spot->node->suspends || (!spot->node->call && !is_lvalue(spot->node))) continue;
            const Touches touches = touches_under(instance, spot);
            EACH (touch, touches) {
                if (touch.access.kind != ACCESS_READ) {
                    if (contains_route(touch.routes, place) && makes_leftover(&touch, spot))
                        return false;
                    continue;
                }
                EACH (route, touch.routes)
                    is_read = is_read || (routes_overlap(route, place) && !is_in_base_case(spot));
            }
        }
    }
    return is_read;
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

// The smallest part around the place that `offsetof` can name, and its type if it may be divided.
static const char *designator_of(const Flow *flow, const Route *workspace, const Route *place,
                                 const Type **type) {
    if (place == workspace) return "";
    const char *outer = designator_of(flow, workspace, place->parent, type);
    const Member *member = place->member;
    if (!*type || !member->type || member->is_bit_field || member->is_open_ended ||
        !is_member_of(flow, member, *type)) {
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
        if (!can_watch_flags(flow) || !is_part_of(place, workspace) || !write_of(flow, place) ||
            (!is_set_for_good(flow, place) && !is_flag(flow, place)))
            continue;
        const Type *type = is_one ? declared->subject->type->element : NULL;
        const char *flag = designator_of(flow, workspace, place, &type);
        if (!contains_string(flags, flag)) PUSH(flags, flag);
    }
    return flags;
}
