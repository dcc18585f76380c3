#include "sharing/aliases.h"

#include "effects/alias.h"
#include "sharing/declared.h"
#include "sharing/kept.h"
#include "support/arena.h"

typedef struct {
    const Flow *flow;
    Routes picked, filled;
    AddressMap keepings; // by object
} Finder;

// One route of one touch.
typedef struct {
    const Touch *touch;
    Route *route;
} Way;

static bool starts_at_any(const Route *route, Routes starts) {
    for (; route; route = route->parent) {
        if (contains_route(starts, route)) return true;
    }
    return false;
}

// The whole object that it lies in.
static Route *object_of_route(Route *route) {
    while (route->step == ROUTE_MEMBER) route = route->parent;
    return route;
}

static bool is_by_pointer(const Route *route) {
    const RootKind kind = route->root->kind;
    return kind == ROOT_PARAMETER || kind == ROOT_ELSEWHERE ||
           (kind == ROOT_GLOBAL && follows_pointer(route));
}

// Nothing is known unless it lies in a global, right behind one, or right behind a parameter.
static Keeping keeping_at(Finder *finder, Route *route) {
    const Route *object = object_of_route(route);
    Keeping *known = address_get(&finder->keepings, object);
    if (known) return *known;
    known = NEW(Keeping);
    if (object->root->kind == ROOT_GLOBAL && object->length <= 1)
        *known = keeping_of(finder->flow, object->root->variable, object->length > 0);
    if (object->root->kind == ROOT_PARAMETER && !object->length)
        *known = keeping_of_arguments(finder->flow, object);
    address_put(&finder->keepings, object, known);
    return *known;
}

// Whether the callers are seen to make a way from `pointer` to `place`.
static bool is_kept_for(Finder *finder, Route *place, Route *pointer) {
    const bool may_be_loaded = place->root->kind == ROOT_GLOBAL ||
                               pointer->root->kind == ROOT_ELSEWHERE || follows_pointer(pointer);
    const Keeping keeping = keeping_at(finder, place);
    return contains_route(keeping.passed_as, object_of_route(pointer)) ||
           (may_be_loaded && keeping.is_stored);
}

// The calls only store into it, so it is no histogram, and other files can point into it.
static bool is_open_table(const Flow *flow, const Route *route) {
    if (route->root->kind != ROOT_GLOBAL || follows_pointer(route) ||
        !route->root->variable->is_external)
        return false;
    EACH (instance, flow->instances) {
        EACH (touch, instance->touches) {
            if (touch.access.kind == ACCESS_READ && contains_route(touch.routes, route))
                return false;
        }
    }
    return true;
}

// As `nodes[i].size` and `n->size` are.
static bool have_same_members(const Route *a, const Route *b) {
    if (!a->member || a->member != b->member) return false;
    return (!a->parent->member && !b->parent->member) || have_same_members(a->parent, b->parent);
}

// A struct's member is not taken for an element of a plain array, or for another struct's.
static bool may_point_at(Way pointer, Way place) {
    const Node *node = place.touch->spot->node;
    const Member *member = pointer.touch->spot->node->member;
    const bool is_number = node->kind != NODE_CALL && is_scalar(node->type);
    return is_by_pointer(pointer.route) && (!member || !is_number || member == node->member) &&
           may_be_same_kind(place.touch->spot->function, &place.touch->access,
                            &pointer.touch->access);
}

static bool is_alias_of_table(Finder *finder, Way table, Way other) {
    if (is_by_pointer(table.route) && other.route->root->kind == ROOT_ELSEWHERE &&
        have_same_members(table.route, other.route))
        return true;
    if (may_point_at(table, other) && other.route->root->kind == ROOT_GLOBAL &&
        is_kept_for(finder, other.route, table.route))
        return true;
    return may_point_at(other, table) && (is_kept_for(finder, table.route, other.route) ||
                                          (other.touch->access.clues.evidence == EVIDENCE_SEEN &&
                                           is_open_table(finder->flow, table.route)));
}

static bool is_alias(Finder *finder, Way state, Way other) {
    if (starts_at_any(state.route, finder->picked)) return is_alias_of_table(finder, state, other);
    // All siblings are seen to share any other state. sharing/second_routes.c checks its callers.
    return other.touch->access.clues.evidence == EVIDENCE_SEEN && !is_by_pointer(state.route) &&
           !starts_at_any(state.route, finder->filled) && may_point_at(other, state) &&
           keeping_at(finder, state.route).is_stored;
}

static bool add_aliases_of(Finder *finder, Way state) {
    bool grew = false;
    EACH (instance, finder->flow->instances) {
        EACH (other, instance->touches) {
            if (is_of_last_words(&other)) continue;
            EACH (route, other.routes) {
                if (routes_overlap(route, state.route) || is_in_workspace(finder->flow, route) ||
                    !is_alias(finder, state, (Way){&other, route}))
                    continue;
                grew = add_route(&instance->touches.items[other_index].routes, state.route) || grew;
                break;
            }
        }
    }
    return grew;
}

bool add_aliases(const Flow *flow, Routes picked, Routes filled) {
    Finder finder = {flow, picked, filled, .keepings = {{0}}};
    // What a touch has gained says nothing of what the state holds.
    Touches writes = {0};
    EACH (instance, flow->instances) {
        EACH (touch, instance->touches) {
            if (touch.access.kind == ACCESS_WRITE && touch.access.clues.evidence == EVIDENCE_SEEN)
                PUSH(writes, touch);
        }
    }
    bool grew = false;
    EACH (write, writes) {
        EACH (route, write.routes) {
            if (route->is_state && route->root->kind != ROOT_ORDER)
                grew = add_aliases_of(&finder, (Way){&write, route}) || grew;
        }
    }
    return grew;
}
