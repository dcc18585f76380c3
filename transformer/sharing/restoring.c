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

// A search that ends on it tests it after a call, or at the top of the loop around one.
static bool is_tested_after_calls(const Flow *flow, const Touch *read) {
    if (flow->cycle->mode != MODE_SEARCH || read->instance->caller) return false;
    for (const Spot *spot = read->spot; spot->parent; spot = spot->parent) {
        const Node *around = spot->parent->node;
        if (is_loop(around) && around->suspends && spot->node != loop_body(around)) return true;
        if (around->kind == NODE_BLOCK && spot->index &&
            spot->parent->parts.items[spot->index - 1]->node->suspends)
            return true;
    }
    return false;
}

// Every write stores the same constant, and something reads it.
static bool is_flag(const Flow *flow, const Route *place, Touches writes) {
    const Node *first = writer_of(&writes.items[0])->node;
    EACH (write, writes) {
        const Node *writer = writer_of(&write)->node;
        if (write.spot->node->kind == NODE_SUBSCRIPT ||
            !is_operator(writer, NODE_ASSIGNMENT, "=") || !operand(writer, 1)->is_constant ||
            operand(writer, 1)->value != operand(first, 1)->value)
            return false;
    }
    bool is_read = false;
    EACH (instance, flow->instances) {
        EACH (touch, instance->touches) {
            if (touch.access.kind != ACCESS_READ || touch.routes.items[0] != place) continue;
            if (is_tested_after_calls(flow, &touch)) return false;
            is_read = true;
        }
    }
    return is_read;
}

Lasting find_lasting_change(const Flow *flow, const Route *workspace) {
    EACH (place, workspace->root->routes) {
        const Route *whole = place;
        while (whole != workspace && whole->step == ROUTE_MEMBER) whole = whole->parent;
        const Touch *write = whole == workspace ? write_of(flow, place) : NULL;
        if (!write || write->access.kind != ACCESS_WRITE) continue;
        const Touches writes = writes_to(flow, place);
        if (is_flag(flow, place, writes)) return (Lasting){write, true};
        const Node *writer = writer_of(write)->node;
        const bool stores_constant =
            is_operator(writer, NODE_ASSIGNMENT, "=") && operand(writer, 1)->is_constant;
        if (!stores_constant && is_total(writes)) return (Lasting){write, false};
    }
    return (Lasting){0};
}
