#include "ir/graph.h"

#include "support/arena.h"

const Op *skip_nothing(const Op *op) {
    // Only a user's label can lie on a cycle of operations that do nothing.
    while (op->kind == OP_NOTHING && !op->is_user_label && !op->enters_long_loop) op = op->next;
    return op;
}

bool is_inside(const Op *op, const Loop *loop) {
    for (const Loop *around = op->loop; around; around = around->outer) {
        if (around == loop) return true;
    }
    return false;
}

const Loop *hb_for_around(const Op *op) {
    const Loop *outermost = NULL;
    for (const Loop *loop = op->loop; loop; loop = loop->outer) {
        if (loop->is_hb_for) outermost = loop;
    }
    return outermost;
}

bool is_in_body(const Op *op, const Loop *loop) {
    const Range body = LAST(loop->node->operands)->range;
    return is_inside(op, loop) && op->offset >= body.start;
}

bool is_in_header(const Op *op, const Loop *loop) {
    return is_inside(op, loop) && !is_in_body(op, loop) && op != loop->latch;
}

Ops step_of(const Loop *loop) {
    Ops step = {0};
    for (Op *op = loop->latch->next; op && op->number > loop->latch->number;
         op = op->successors.count == 1 ? op->next : NULL)
        PUSH(step, op);
    return step;
}

Nodes printed_by(const Op *op) {
    Nodes printed = {0};
    if (op->node) PUSH(printed, op->node);
    EACH (choice, op->cases) {
        if (choice.label) PUSH(printed, choice.label->mentions.items[0]);
    }
    return printed;
}

bool needs_loop_scope(const Op *op) {
    const Nodes printed = printed_by(op);
    EACH (node, printed) {
        if (mentions_fixed_declaration(node)) return true;
    }
    return false;
}

bool takes_storage(const Op *op) {
    return op->kind == OP_OPEN_LOCALS || op->kind == OP_PLACE || op->kind == OP_ALLOCA;
}

bool may_divide_by_zero(const Op *op) {
    const Nodes nodes = op->node ? evaluated_nodes(op->node) : (Nodes){0};
    EACH (node, nodes) {
        const bool divides =
            is_operator(node, NODE_BINARY, "/ %") || is_operator(node, NODE_ASSIGNMENT, "/= %=");
        if (divides && node->type->kind != TYPE_FLOATING && !uncast(operand(node, 1))->is_constant)
            return true;
    }
    return false;
}

bool ends_sibling(const Op *op) {
    return op->kind == OP_CALL || (op->kind == OP_LATCH && op->loop->is_hb_for);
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

static void add_site(Graph *graph, Op *op) {
    Site *site = NEW(Site);
    *site = (Site){.op = op, .caller = graph->function, .number = graph->sites.count};
    if (op->kind == OP_CALL) site->callee = called_function(op->node);
    site->name =
        format("%s_%zu", site->callee ? site->callee->name : "iteration", site->number + 1);
    op->site = site;
    PUSH(graph->sites, site);
}

void complete_graph(Graph *graph) {
    link_reachable(graph);
    EACH (op, graph->ops) {
        if (op->kind == OP_CALL || op->kind == OP_POLL) add_site(graph, op);
    }
}
