#include "sharing/aliases.h"

#include "effects/alias.h"
#include "sharing/declared.h"
#include "sharing/origins.h"
#include "support/arena.h"

typedef struct {
    Flow *flow;
    Routes picked, filled;
    Origins *origins; // found when they are first needed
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

static bool is_of_number(const Way *way) {
    const Node *node = way->touch->spot->node;
    return is_lvalue(node) && is_scalar(node->type);
}

static const Targets *cells_of(Finder *finder, Way *way) {
    if (way->cells) return way->cells;
    if (!finder->origins) finder->origins = find_origins(finder->flow);
    const size_t count = entry_count(finder->origins);
    way->cells = NEW_ARRAY(Targets, count + 1);
    for (size_t i = 0; i < count; i++)
        way->cells[i] = cells_touched(finder->origins, i, way->touch);
    return way->cells;
}

// In rising order of evidence.
typedef enum {
    MEET_NEVER,
    MEET_IF_HANDED_TWICE, // another file could give one array to the cycle in two ways
    MEET_UNPROVED,
    MEET_IN_ONE_ARRAY,
    MEET_IN_ONE_PLACE
} Meeting;

static Meeting meeting_of_targets(const Origins *origins, Target a, Target b) {
    const Cell *left = object_around(a.cell);
    const Cell *right = object_around(b.cell);
    const bool is_lost = is_anything(origins, left) || is_anything(origins, right);
    if (left == right && !is_lost) {
        if (!lies_in_cell(a.cell, b.cell) && !lies_in_cell(b.cell, a.cell) &&
            left->contents != CONTENTS_BLURRED)
            return MEET_NEVER;
        return a.is_shifted || b.is_shifted ? MEET_IN_ONE_ARRAY : MEET_IN_ONE_PLACE;
    }
    if (!left->is_exposed || !right->is_exposed || (!left->is_foreign && !right->is_foreign))
        return MEET_NEVER;
    return is_lost ? MEET_UNPROVED : MEET_IF_HANDED_TWICE;
}

// As `*n->slot` is, which may differ for each call.
static bool is_of_a_node(const Way *way, Target target) {
    return way->route->root->kind == ROOT_ELSEWHERE && target.was_stored;
}

static Meeting meeting_of(Finder *finder, Way *a, Way *b) {
    const Targets *lefts = cells_of(finder, a);
    const Targets *rights = cells_of(finder, b);
    Meeting surest = is_cut_short(finder->origins) ? MEET_UNPROVED : MEET_NEVER;
    for (size_t i = 0; i < entry_count(finder->origins); i++) {
        EACH (left, lefts[i]) {
            EACH (right, rights[i]) {
                Meeting meeting = meeting_of_targets(finder->origins, left, right);
                if (meeting == MEET_IF_HANDED_TWICE && is_of_a_node(b, right))
                    meeting = MEET_UNPROVED;
                if (meeting > surest) surest = meeting;
            }
        }
    }
    return surest;
}

// Whether the value that `store` gives the local may still be there at `use`.
static bool may_last_until(const Spot *store, const Symbol *local, const Spot *use) {
    if (store->end > use->position) return false;
    for (; use->parent && !lies_in(store, use); use = use->parent) {
        EACH (earlier, use->parent->parts) {
            const Node *node = earlier->node;
            if (earlier_index < use->index && earlier->position >= store->end &&
                is_operator(node, NODE_ASSIGNMENT, "=") && assigned_variable(node) == local &&
                !mentions(operand(node, 1), local))
                return false;
        }
    }
    return true;
}

// As `n->keys[i]` does in `counts[n->keys[i]]++`, or by way of a local.
static bool picks_element(const Spot *read, const Spot *element) {
    const Nodes parts = evaluated_nodes(element->node);
    EACH (part, parts) {
        if (part_index && same_expression(part, read->node)) return true;
    }
    const Spot *store = read;
    while (store->parent && is_expression(store->node) && !assigned_variable(store->node))
        store = store->parent;
    const Node *node = store->node;
    const Symbol *set = variable_set_by(node);
    return set && set->kind == SYMBOL_LOCAL && mentions(element->node, set) &&
           may_last_until(store, set, element);
}

static bool is_bytes(const Access *access) {
    return access->is_text || (access->type && access->type->size == 1);
}

// The member that an access is or lies in, also where it goes by a pointer to that.
static const Member *member_reached(const Way *way) {
    const Member *named = member_at(way->touch->access.path);
    return named ? named : way->route->member;
}

static bool lies_in_record(const Way *way, const Record *record) {
    for (const Route *route = way->route; route->member; route = route->parent) {
        for (const Member *member = route->member; member; member = member->within) {
            if (member->record == record) return true;
        }
    }
    return false;
}

// Whether they are one member, or lie in one union.
static bool may_be_same_member(const Way *table, const Way *other) {
    const Member *named = member_at(other->touch->access.path);
    if (named && named == member_reached(table)) return true;
    EACH (step, other->touch->access.path.steps) {
        for (const Member *member = step.member; member; member = member->within) {
            if (member->record->is_union && lies_in_record(table, member->record)) return true;
        }
    }
    return false;
}

// A cast shows a number's own bytes, and any pointer to bytes may lead into a node of a pool.
static bool are_other_bytes(const Way *table, const Access *other) {
    return is_bytes(other) && !is_bytes(&table->touch->access) && !other->path.is_punned &&
           (other->is_text || same(other->type->identity, "char") || !member_reached(table));
}

// These are the routes to a table that docs/promise.md rules out, where the file does not show
// them.
static bool is_promised_apart(const Way *table, const Way *other) {
    const Touch *touch = other->touch;
    const Member *member = member_at(touch->access.path);
    if (touch->access.clues.evidence != EVIDENCE_SEEN) return true;
    if (touch->access.kind == ACCESS_READ && picks_element(touch->spot, table->touch->spot))
        return true;
    return is_of_number(table) &&
           ((member && is_of_number(other) && !may_be_same_member(table, other)) ||
            are_other_bytes(table, &touch->access));
}

static bool may_reach_table(Finder *finder, Way *table, Way *other) {
    const Meeting meeting = meeting_of(finder, table, other);
    if (meeting == MEET_NEVER || meeting > MEET_UNPROVED) return meeting != MEET_NEVER;
    // As `pool[i].size` and `n->size` are.
    const bool is_like_node =
        may_be_same_member(table, other) && other->route->root->kind == ROOT_ELSEWHERE;
    return (meeting == MEET_UNPROVED || is_like_node) && !is_promised_apart(table, other);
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
    const bool is_filled = starts_at_any(state->route, finder->filled);
    if (starts_at_any(state->route, finder->picked) || state->route->step == ROUTE_ONWARD)
        return may_reach_table(finder, state, other);
    const bool has_name = !is_by_pointer(state->route) || !is_by_pointer(other->route);
    return meeting_of(finder, state, other) >=
           (has_name && !is_filled ? MEET_IN_ONE_ARRAY : MEET_IN_ONE_PLACE);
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
