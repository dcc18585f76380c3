// The meeting points are the immediate post-dominators, found as by Cooper, Harvey and Kennedy.
#include "analysis/control.h"

#include "support/arena.h"

typedef struct {
    const Op *op;
    size_t next;
} Visit;

// Places in a post-order of the reversed graph, from 1. The function's exit comes last.
typedef struct {
    size_t *place; // by operation; 0 if it never returns
    LIST(const Op *) ops;
} Order;

static void order_backward_from(const Op *last, Bits *seen, Order *order) {
    LIST(Visit) open = {0};
    PUSH(open, (Visit){last, 0});
    while (open.count) {
        Visit *visit = &LAST(open);
        if (visit->next == visit->op->predecessors.count) {
            PUSH(order->ops, visit->op);
            order->place[visit->op->number] = order->ops.count;
            open.count--;
            continue;
        }
        const Op *before = visit->op->predecessors.items[visit->next++];
        if (!bits_has(*seen, before->number)) PUSH(open, (Visit){before, 0});
        bits_add(seen, before->number);
    }
}

static size_t common_meeting(const size_t *meeting, size_t a, size_t b) {
    while (a && a != b) {
        if (a < b) {
            a = meeting[a];
        } else {
            b = meeting[b];
        }
    }
    return b;
}

// By place.
static const size_t *find_meetings(Order order) {
    const size_t exit = order.ops.count + 1;
    size_t *meeting = NEW_ARRAY(size_t, exit + 1);
    for (bool changed = true; changed;) {
        changed = false;
        for (size_t place = order.ops.count; place; place--) {
            const Op *op = order.ops.items[place - 1];
            size_t found = op->kind == OP_RETURN ? exit : 0;
            EACH (successor, op->successors) {
                const size_t next = order.place[successor->number];
                if (!next) found = exit;
                if (next && meeting[next]) found = common_meeting(meeting, found, next);
            }
            changed = changed || meeting[place] != found;
            meeting[place] = found;
        }
    }
    return meeting;
}

static Bits reachable_before(const Op *start, const Op *end) {
    Bits reached = {0};
    LIST(const Op *) open = {0};
    PUSH(open, start);
    EACH (op, open) {
        EACH (successor, op->successors) {
            if (successor == end || bits_has(reached, successor->number)) continue;
            bits_add(&reached, successor->number);
            PUSH(open, successor);
        }
    }
    return reached;
}

Bits reachable_after(const Op *op) { return reachable_before(op, NULL); }

const Bits *find_controlled(const Graph *graph) {
    Order order = {.place = NEW_ARRAY(size_t, graph->ops.count)};
    Bits seen = {0};
    EACH (op, graph->ops) {
        if (op->kind == OP_RETURN) order_backward_from(op, &seen, &order);
    }
    const size_t *meeting = find_meetings(order);
    Bits *controlled = NEW_ARRAY(Bits, graph->ops.count);
    EACH (op, graph->ops) {
        if (op->successors.count < 2) continue;
        const size_t place = meeting[order.place[op->number]];
        const bool meets = place && place <= order.ops.count;
        controlled[op->number] = reachable_before(op, meets ? order.ops.items[place - 1] : NULL);
    }
    return controlled;
}

const Op *next_call(const Op *op) {
    Bits seen = {0};
    LIST(const Op *) reached = {0};
    PUSH(reached, op);
    EACH (from, reached) {
        if (from->kind == OP_CALL) return from;
        EACH (next, from->successors) {
            if (!bits_has(seen, next->number)) PUSH(reached, next);
            bits_add(&seen, next->number);
        }
    }
    return NULL;
}
