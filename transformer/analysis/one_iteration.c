#include "analysis/one_iteration.h"

#include "analysis/steering.h"

bool is_trusted(const FunctionFacts *facts, const Op *op) {
    return facts->graph->function->cycle->mode == MODE_UNCHECKED &&
           (op->kind == OP_CALL || effects_of(facts, op)->traits & EFFECT_UNSEEN);
}

// As `lock(m);` does. Unknown code whose value is used just computes that.
static bool has_unseen_statement(const Function *function, Node *code) {
    const Nodes nodes = evaluated_nodes(code);
    EACH (node, nodes) {
        if (node->kind != NODE_BLOCK && !is_operator(node, NODE_BINARY, ",")) continue;
        EACH (part, node->operands) {
            if (uncast(part)->call && callee_effects(function, uncast(part)).traits & EFFECT_UNSEEN)
                return true;
        }
    }
    return false;
}

// Those that no lock may cover. In `sum += unknown(i)`, the addition is still an accumulation.
static Accesses unlocked_accesses(const FunctionFacts *facts, const Op *op) {
    if (!is_trusted(facts, op)) return all_accesses_of(facts, op);
    Accesses unlocked = {0};
    if (has_unseen_statement(facts->graph->function, op->node)) return unlocked;
    EACH (access, effects_of(facts, op)->accesses) {
        if (!access.may_be_locked && !access.clues.atomicity) PUSH(unlocked, access);
    }
    return unlocked;
}

static bool is_stepped_each_time(const FunctionFacts *facts, const Loop *loop, const Op *step) {
    const Op *op = loop->latch;
    while (op != step && op->successors.count == 1 && op->next->number > op->number) op = op->next;
    return op == step && counter_of(facts, step);
}

Iteration iteration_of(const FunctionFacts *facts, const Loop *loop) {
    Iteration iteration = {.facts = facts, .loop = loop};
    Bits changed = {0};
    Bits unsteady = {0};
    EACH (op, facts->graph->ops) {
        if (!is_inside(op, loop)) continue;
        bits_add_all(&changed, changes_of(facts, op));
        if (!is_stepped_each_time(facts, loop, op)) bits_add_all(&unsteady, changes_of(facts, op));
        const Accesses accesses = unlocked_accesses(facts, op);
        EACH (access, accesses) PUSH(iteration.accesses, access);
    }
    iteration.changed = values_in(facts, changed);
    bits_remove_all(&changed, unsteady);
    iteration.counters = values_in(facts, changed);
    return iteration;
}

const Symbol *counter_in(const Iteration *iteration, Path path) {
    EACH (counter, iteration->counters) {
        if (path_mentions(path, counter)) return counter;
    }
    return NULL;
}

bool moves_in_loop(const Iteration *iteration, const Node *factor) {
    const Symbol *variable = named_symbol(factor);
    return variable && is_register(variable) &&
           (!variable->is_hoisted || contains_symbol(iteration->changed, variable));
}

LoopSet bit_of(const Iteration *iteration) {
    return loop_bit(iteration->facts->graph->function, iteration->loop->node);
}
