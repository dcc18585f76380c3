// Completes a lowered graph: its edges, each operation's effects, liveness, and from that the
// frames. This is the CPS conversion and the defunctionalization: each call site gets a frame kind
// that holds just what its continuation needs.
#include "ir/graph.h"

#include "support/arena.h"

#include <stdlib.h>

Op *skip_nothing(Op *op) {
    // Only a user's label can lie on a cycle of operations that do nothing.
    while (op->kind == OP_NOTHING && !op->is_user_label && !op->effects.traits) op = op->next;
    return op;
}

bool is_inside(const Op *op, const Loop *loop) {
    for (const Loop *around = op->loop; around; around = around->outer) {
        if (around == loop) return true;
    }
    return false;
}

Symbols values_in(const Graph *graph, Bits bits) {
    Symbols values = {0};
    EACH (value, graph->values) {
        if (bits_has(bits, value_index)) PUSH(values, value);
    }
    return values;
}

Bits live_after(const Op *op, LiveSet *live) {
    Bits after = {0};
    EACH (successor, op->successors) bits_add_all(&after, *live(successor));
    return after;
}

Symbol *overwritten_by(const Op *op) {
    if (op->kind == OP_DO && is_operator(op->node, NODE_ASSIGNMENT, "=")) {
        Symbol *variable = named_symbol(operand(op->node, 0));
        return variable && variable->storage == STORAGE_VALUE ? variable : NULL;
    }
    return op->target && (op->kind == OP_PLACE || op->target->storage == STORAGE_VALUE) ? op->target
                                                                                        : NULL;
}

static void link_reachable(Graph *graph) {
    Ops reached = {0};
    PUSH(reached, graph->ops.items[0]);
    reached.items[0]->number = 1;
    EACH (op, reached) {
        if (op->next) PUSH(op->successors, op->next);
        EACH (choice, op->cases) PUSH(op->successors, choice.target);
        if (op->otherwise) PUSH(op->successors, op->otherwise);
        EACH (successor, op->successors) {
            PUSH(successor->predecessors, op);
            if (!successor->number) PUSH(reached, successor);
            successor->number = 1;
        }
        // A label whose address is taken must exist, even if nothing jumps to it.
        for (size_t i = 0; !op_index && i < graph->ops.count; i++) {
            Op *label = graph->ops.items[i];
            if (label->is_address_taken && !label->number) PUSH(reached, label);
            label->number = label->number || label->is_address_taken;
        }
    }
    size_t kept = 0;
    EACH (op, graph->ops) {
        if (!op->number) continue;
        op->number = kept;
        graph->ops.items[kept++] = op;
    }
    graph->ops.count = kept;
}

static void add_value(Graph *graph, Bits *bits, Symbol *value) {
    if (value->number >= graph->values.count || graph->values.items[value->number] != value) {
        value->number = graph->values.count;
        PUSH(graph->values, value);
    }
    bits_add(bits, value->number);
}

static void add_use(Graph *graph, Op *op, Symbol *local) {
    if (local->storage == STORAGE_RESIDENT) add_value(graph, &op->uses, graph->locals);
    if (local->storage == STORAGE_VALUE || local->storage == STORAGE_INDIRECT)
        add_value(graph, &op->uses, local);
    EACH (length, local->lengths) add_value(graph, &op->uses, length);
}

static void find_effects(Op *op) {
    if (op->kind == OP_CALL) {
        for (size_t i = 1; i < op->node->operands.count; i++)
            add_effects(&op->effects, operand(op->node, i));
        add_callee_effects(&op->callee_effects, op->node);
    } else if (op->kind == OP_DO && overwritten_by(op)) {
        add_effects(&op->effects, operand(op->node, 1));
    } else if (op->node) {
        add_effects(&op->effects, op->node);
    }
    if (op->kind == OP_SET && op->target->storage != STORAGE_VALUE) {
        PUSH(op->effects.uses, op->target);
        PUSH(op->effects.accesses, (Access){.path.root = op->target,
                                            .is_write = true,
                                            .origins = op->target->own_origin,
                                            .location = op->location});
    }
}

static void find_values(Graph *graph, Op *op) {
    EACH (local, op->effects.uses) add_use(graph, op, local);
    EACH (local, op->effects.changes) add_value(graph, &op->changes, local);
    if (overwritten_by(op)) add_value(graph, &op->changes, overwritten_by(op));
    if (op->closes_locals || op->kind == OP_PLACE) add_value(graph, &op->uses, graph->locals);
    if (op->kind != OP_PLACE) return;
    EACH (length, op->target->lengths) add_value(graph, &op->uses, length);
}

static void find_liveness(const Graph *graph) {
    Bits live = {0};
    for (bool grew = true; grew;) {
        grew = false;
        for (size_t i = graph->ops.count; i--;) {
            Op *op = graph->ops.items[i];
            bits_clear(&live);
            EACH (successor, op->successors) bits_add_all(&live, successor->live);
            if (overwritten_by(op)) bits_remove(&live, overwritten_by(op)->number);
            bits_add_all(&live, op->uses);
            grew = bits_add_all(&op->live, live) || grew;
        }
    }
}

static bool is_tail_call(const Graph *graph, const Op *call) {
    const Op *after = skip_nothing(call->next);
    if (after->kind != OP_RETURN || after->closes_locals) return false;
    const Type *result = called_function(call->node)->result;
    if (!same_type(result, graph->function->result)) return false;
    return after->node ? call->target && named_symbol(after->node) == call->target
                       : result->kind == TYPE_VOID;
}

// Such a parameter can be read from the first call's arguments, and needs no place in any frame.
static void find_invariants(const Graph *graph) {
    EACH (parameter, graph->parameters) {
        parameter->is_invariant = graph->function->cycle->functions.count == 1 &&
                                  parameter->parameter_number && !parameter->type->is_volatile;
        EACH (op, graph->ops) {
            if (bits_has(op->changes, parameter->number) ||
                (op->kind == OP_CALL && parameter->is_invariant &&
                 named_symbol(operand(op->node, parameter_index + 1)) != parameter)) {
                parameter->is_invariant = false;
            }
        }
    }
}

static void add_site(Graph *graph, Op *op, bool drops_tail_frames) {
    Site *site = NEW(Site);
    *site = (Site){.op = op, .caller = graph->function};
    op->site = site;
    PUSH(graph->sites, site);
    if (op->kind == OP_CALL) {
        site->callee = called_function(op->node);
        site->is_tail = drops_tail_frames && is_tail_call(graph, op);
    }
    site->name =
        format("%s_%zu", site->callee ? site->callee->name : "iteration", graph->sites.count);
    const Symbols live = values_in(graph, op->next->live);
    EACH (value, live) {
        if (value != op->target && !value->is_invariant) PUSH(site->saved, value);
    }
}

static void mark_long_steps(const Graph *graph) {
    Ops following = {0};
    EACH (op, graph->ops) {
        op->follows_long_step = op->effects.traits & EFFECT_LONG;
        if (op->follows_long_step) PUSH(following, op);
    }
    EACH (op, following) {
        EACH (successor, op->successors) {
            // A peeled base case does not poll, unless it is in a loop that has no poll of its own.
            const bool polls =
                op->site && op->loop && op->loop->is_hb_for == (op->kind == OP_LATCH);
            if (successor->follows_long_step || polls) continue;
            successor->follows_long_step = true;
            PUSH(following, successor);
        }
    }
}

void analyse_graph(Graph *graph, bool drops_tail_frames) {
    link_reachable(graph);
    Bits parameters = {0};
    EACH (parameter, graph->parameters) add_value(graph, &parameters, parameter);
    EACH (op, graph->ops) {
        find_effects(op);
        find_values(graph, op);
    }
    find_liveness(graph);
    find_invariants(graph);
    EACH (op, graph->ops) {
        if (op->kind == OP_CALL || (op->kind == OP_LATCH && op->loop->is_hb_for))
            add_site(graph, op, drops_tail_frames);
    }
    mark_long_steps(graph);
}
