#include "sharing/aliases.h"

#include "effects/alias.h"
#include "front/read.h"
#include "sharing/addresses.h"
#include "sharing/declared.h"
#include "sharing/origins.h"
#include "support/arena.h"

typedef struct {
    Flow *flow;
    Routes picked, filled;
    Origins *origins;                // found when they are first needed
    AddressMap searched, given_away; // tables
} Finder;

// One route of one touch.
typedef struct {
    Touch *touch;
    Route *route;
    Targets *cells; // for each entry, once they are known
} Way;
typedef LIST(Way *) Ways;

static bool starts_at_any(const Route *route, Routes starts) {
    for (; route; route = route->parent) {
        if (contains_route(starts, route)) return true;
    }
    return false;
}

static bool is_by_pointer(const Route *route) {
    const RootKind kind = route->root->kind;
    return kind == ROOT_PARAMETER || kind == ROOT_ELSEWHERE ||
           (kind == ROOT_GLOBAL && follows_pointer(route));
}

// Other files can point into it, and it is no histogram: the calls only store into it, or it is a
// pool of structs that another file defines.
static bool is_open_table(const Flow *flow, const Route *route) {
    if (route->root->kind != ROOT_GLOBAL || follows_pointer(route) ||
        !route->root->variable->is_external)
        return false;
    if (route->member && route->root->variable->is_extern) return true;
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

static bool is_of_number(const Way *way) {
    const Node *node = way->touch->spot->node;
    return node->kind != NODE_CALL && is_scalar(node->type);
}

// A struct's member is not taken for an element of a plain array, or for another struct's.
static bool may_point_at(const Way *pointer, const Way *table) {
    const Member *member = pointer->touch->spot->node->member;
    return !member || !is_of_number(table) || member == table->touch->spot->node->member;
}

// Where other files may have made the pointers, the types must do.
static bool seems_alias_of_table(const Flow *flow, const Way *table, const Way *other) {
    const bool are_like_nodes =
        other->route->root->kind == ROOT_ELSEWHERE && have_same_members(table->route, other->route);
    if (is_by_pointer(table->route)) return are_like_nodes;
    if (are_like_nodes && table->route->root->variable->is_external) return true;
    return may_point_at(other, table) && other->touch->access.clues.evidence == EVIDENCE_SEEN &&
           is_open_table(flow, table->route);
}

static const Targets *cells_of(Finder *finder, Way *way) {
    if (way->cells) return way->cells;
    if (!finder->origins) finder->origins = find_origins(finder->flow);
    const size_t count = entry_count(finder->origins);
    way->cells = NEW_ARRAY(Targets, count + 1);
    for (size_t i = 0; i < count; i++)
        way->cells[i] = cells_touched(finder->origins, i, way->touch, way->route);
    return way->cells;
}

// The objects of an arena share its cell, so a number in one is not taken for another's member.
static bool may_hold(const Way *way, Target outer, Target inner) {
    return outer.cell == inner.cell ||
           (lies_in_cell(inner.cell, outer.cell) && !(outer.is_shifted && is_of_number(way)));
}

// With `in_any_element`, two pointers into one array count, wherever in it they point.
static bool is_seen_to_meet(Finder *finder, Way *a, Way *b, bool in_any_element) {
    const Targets *lefts = cells_of(finder, a);
    const Targets *rights = cells_of(finder, b);
    for (size_t i = 0; i < entry_count(finder->origins); i++) {
        EACH (left, lefts[i]) {
            EACH (right, rights[i]) {
                if ((in_any_element || (!left.is_shifted && !right.is_shifted)) &&
                    (may_hold(a, left, right) || may_hold(b, right, left)))
                    return true;
            }
        }
    }
    return false;
}

// The file makes the pointer, but the search has not found out where it leads.
static bool is_untraced(Finder *finder, Way *way) {
    const Targets *cells = cells_of(finder, way);
    for (size_t i = 0; i < entry_count(finder->origins); i++) {
        if (cells[i].count >= MAX_CELL_TARGETS) return true;
        EACH (target, cells[i]) {
            if (object_around(target.cell)->is_lost) return true;
        }
    }
    return false;
}

// As `&table[i]` does, unless scanf only fills that.
static bool points_at_element(const Node *user, const Node *pointer, const Symbol *table) {
    const Function *callee = called_function(user);
    const Node *object = addressed_object(pointer);
    return object && enclosing_variable(object) == table && uncast(pointer) != object &&
           !(callee && callee->is_system && ends_with(callee->name, "scanf"));
}

// Such a pointer may come back by any way at all, so no search can clear a loaded one.
static bool gives_elements_away(Finder *finder, const Route *route) {
    const Symbol *table = route->root->variable;
    if (!table || follows_pointer(route)) return false;
    if (!address_add(&finder->searched, table))
        return address_get(&finder->given_away, table) != NULL;
    EACH (function, finder->flow->cycle->unit->functions) {
        if (function->is_system || body_of(finder->flow, function)) continue;
        read_body(function);
        EACH (node, function->nodes) {
            EACH (part, node->operands) {
                if (points_at_element(node, part, table))
                    return address_add(&finder->given_away, table);
            }
        }
    }
    return false;
}

// As by the attribute `alias`.
static bool may_name_another(const Route *route) {
    const Symbol *variable = route->root->variable;
    return variable && variable->has_other_name && variable->is_extern && !variable->is_system;
}

static bool is_alias(Finder *finder, Way *state, Way *other) {
    const bool has_pointer = is_by_pointer(state->route) || is_by_pointer(other->route);
    const bool is_renamed = may_name_another(state->route) || may_name_another(other->route);
    if ((!has_pointer && !is_renamed) || routes_overlap(state->route, other->route) ||
        !may_be_same_kind(state->touch->spot->function, &state->touch->access,
                          &other->touch->access))
        return false;
    if (!has_pointer) return true;
    if (starts_at_any(state->route, finder->picked))
        return seems_alias_of_table(finder->flow, state, other) ||
               is_seen_to_meet(finder, state, other, true) || is_cut_short(finder->origins) ||
               is_untraced(finder, other) ||
               (other->route->root->kind != ROOT_PARAMETER && may_point_at(other, state) &&
                gives_elements_away(finder, state->route));
    const bool has_name = !is_by_pointer(state->route) || !is_by_pointer(other->route);
    return is_seen_to_meet(finder, state, other,
                           has_name && !starts_at_any(state->route, finder->filled));
}

static void add_ways(const Flow *flow, Touch *touch, Ways *ways) {
    EACH (route, touch->routes) {
        const Root *root = route->root;
        if (root->kind == ROOT_ORDER || (!root->is_shared && root->kind != ROOT_ELSEWHERE) ||
            is_in_workspace(flow, route))
            continue;
        Way *way = NEW(Way);
        *way = (Way){touch, route, NULL};
        PUSH(*ways, way);
    }
}

bool add_aliases(Flow *flow, Routes picked, Routes filled) {
    Finder finder = {flow, picked, filled, .origins = NULL};
    // What a touch gains says nothing of what the state holds, so these are all taken first.
    Ways ways = {0};
    EACH (instance, flow->instances) {
        EACH (touch, instance->touches) {
            if (!is_of_last_words(&touch))
                add_ways(flow, &instance->touches.items[touch_index], &ways);
        }
    }
    EACH (state, ways) {
        const Access *write = &state->touch->access;
        if (!state->route->is_state || write->kind != ACCESS_WRITE ||
            write->clues.evidence == EVIDENCE_ASSUMED)
            continue;
        EACH (other, ways) {
            if (contains_route(other->touch->routes, state->route) ||
                !is_alias(&finder, state, other))
                continue;
            add_route(&other->touch->routes, state->route);
            if (!flow->second_route) flow->second_route = other->touch->spot;
        }
    }
    return flow->second_route != NULL;
}
