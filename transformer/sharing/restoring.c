#include "sharing/restoring.h"

Touches writes_to(const Flow *flow, const Route *place) {
    Touches writes = {0};
    EACH (instance, flow->instances) {
        EACH (touch, instance->touches) {
            bool meets = false;
            EACH (route, touch.routes) meets = meets || routes_overlap(route, place);
            if (meets && touch.access.kind != ACCESS_READ) PUSH(writes, touch);
        }
    }
    return writes;
}

const Touch *write_of(const Flow *flow, const Route *place) {
    const Touches writes = writes_to(flow, place);
    EACH (write, writes) {
        EACH (route, write.routes) {
            if (route == place && write.access.clues.evidence == EVIDENCE_SEEN)
                return &writes.items[write_index];
        }
    }
    return NULL;
}

static const Spot *writer_of(const Touch *write) {
    const Spot *spot = write->spot;
    while (spot->parent && spot->parent->node->kind == NODE_PARENTHESES) spot = spot->parent;
    return spot->node->call || !spot->parent ? spot : spot->parent;
}

// +1 or -1 if it moves the number that way; else 0.
static int direction_of(const Touch *write) {
    const Node *writer = writer_of(write)->node;
    long long amount = 1;
    if (writer->kind != NODE_STEP && !(is_operator(writer, NODE_ASSIGNMENT, "+= -=") &&
                                       constant_value(operand(writer, 1), &amount)))
        return 0;
    return (writer->spelling[0] == '+') == (amount > 0) ? 1 : -1;
}

static bool holds(Node *code, const Node *place) {
    const Nodes nodes = evaluated_nodes(code);
    EACH (node, nodes) {
        if (same_expression(node, place)) return true;
    }
    return false;
}

// Its value, or whether it happens, depends on what was there.
static bool builds_on_itself(const Touch *write) {
    const Node *place = write->spot->node;
    const Node *writer = writer_of(write)->node;
    if (writer->kind != NODE_ASSIGNMENT) return false;
    if (!same(writer->spelling, "=") || holds(operand(writer, 1), place)) return true;
    for (const Spot *spot = write->spot; spot->parent; spot = spot->parent) {
        if (spot->parent->node->kind == NODE_IF && spot->index &&
            holds(operand(spot->parent->node, 0), place))
            return true;
    }
    return false;
}

static bool is_total(Touches writes) {
    if (writes.count == 1 && writes.items[0].spot->node->kind != NODE_SUBSCRIPT &&
        builds_on_itself(&writes.items[0]))
        return true;
    EACH (write, writes) {
        if (!direction_of(&write) || direction_of(&write) != direction_of(&writes.items[0]))
            return false;
    }
    return true;
}

bool is_set_for_good(const Flow *flow, const Route *place) {
    const Touches writes = writes_to(flow, place);
    const Node *first = writer_of(&writes.items[0])->node;
    EACH (write, writes) {
        const Node *writer = writer_of(&write)->node;
        if (write.spot->node->kind == NODE_SUBSCRIPT ||
            !is_operator(writer, NODE_ASSIGNMENT, "=") || !operand(writer, 1)->is_constant ||
            operand(writer, 1)->value != operand(first, 1)->value)
            return false;
    }
    EACH (instance, flow->instances) {
        EACH (touch, instance->touches) {
            if (touch.access.kind == ACCESS_READ && touch.routes.items[0] == place) return true;
        }
    }
    return false;
}

Lasting find_lasting_change(const Flow *flow, const Route *workspace, IsWatched *is_watched) {
    EACH (place, workspace->root->routes) {
        const Touch *write = is_part_of(place, workspace) ? write_of(flow, place) : NULL;
        if (!write || write->access.kind != ACCESS_WRITE) continue;
        const Touches writes = writes_to(flow, place);
        const Node *writer = writer_of(write)->node;
        const bool stores = is_operator(writer, NODE_ASSIGNMENT, "=");
        if (stores && !holds(operand(writer, 1), write->spot->node) && is_watched(flow, place))
            continue;
        if (is_set_for_good(flow, place)) return (Lasting){write, true};
        const bool stores_constant = stores && operand(writer, 1)->is_constant;
        if (!stores_constant && is_total(writes)) return (Lasting){write, false};
    }
    return (Lasting){0};
}
