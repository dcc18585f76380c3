#include "optimise/peel.h"

#include "support/arena.h"

// Copies are made at every call site, so only small ones pay for their room in the cache.
enum { MAX_COPIED_TEXT = 400, MAX_PROBED_OPS = 32 };

typedef enum {
    COPY_ANYTHING,  // but what waits for its turn
    COPY_READS,     // nothing that writes, since the copy's work is thrown away
    COPY_TESTS,     // nor changes a parameter; it may view a bound
    COPY_ARITHMETIC // nor reads memory
} CopyLimit;

// A copy has variables of its own, so it must be possible to respell them all.
static bool can_rename(const FunctionFacts *facts, Node *code) {
    if (code->range.end - code->range.start > MAX_COPIED_TEXT) return false;
    const Unit *unit = facts->graph->function->cycle->unit;
    const Nodes nodes = all_nodes(code);
    EACH (node, nodes) {
        const Symbol *symbol = node->symbol;
        if (node->kind == NODE_LABEL_ADDRESS) return false;
        if (node->kind != NODE_NAME || symbol->kind != SYMBOL_LOCAL || !symbol->is_hoisted)
            continue;
        if (symbol->storage != STORAGE_VALUE || symbol->lengths.count ||
            (!node->replaces_text && !is_invariant(facts, symbol) && !can_respell(unit, node))) {
            return false;
        }
    }
    return true;
}

static bool is_within(const FunctionFacts *facts, const Op *op, CopyLimit limit) {
    Effects effects = *effects_of(facts, op);
    // Beside output and the like, a call costs nothing.
    if (limit == COPY_ANYTHING) return !(effects.traits & EFFECT_HELD);
    if (limit == COPY_TESTS) effects.traits &= ~(Traits)EFFECT_VIEWS;
    if (!only_reads(&effects)) return false;
    if (limit != COPY_ARITHMETIC && needs_loop_scope(op)) return false;
    if (limit == COPY_READS) return true;
    EACH (parameter, facts->graph->parameters) {
        if (bits_has(changes_of(facts, op), parameter->number)) return false;
    }
    return limit == COPY_TESTS || !effects.accesses.count;
}

// Every loop holds a latch or a label, so a copy never loops.
static bool is_brief(const FunctionFacts *facts, const Op *op) {
    return op->kind != OP_LATCH && op->kind != OP_POLL && op->kind != OP_JUMP &&
           !op->is_user_label && !(effects_of(facts, op)->traits & EFFECT_LONG);
}

static bool is_copyable(const FunctionFacts *facts, const Op *op) {
    if (!is_brief(facts, op) || takes_storage(op) || op->closes_locals ||
        (op->target && (op->target->storage != STORAGE_VALUE || op->target->lengths.count))) {
        return false;
    }
    const Nodes printed = printed_by(op);
    EACH (node, printed) {
        if (!can_rename(facts, node)) return false;
    }
    return true;
}

Peeling find_peeling(CycleFacts cycle) {
    Bits *copyable = NEW_ARRAY(Bits, cycle.count);
    EACH (facts, cycle) {
        EACH (op, facts->graph->ops) {
            if (is_copyable(facts, op)) bits_add(&copyable[facts_index], op->number);
        }
    }
    return (Peeling){cycle, copyable};
}

static bool can_copy(const Peeling *peeling, const Function *function, const Op *op,
                     CopyLimit limit) {
    const size_t index = index_in_cycle(function);
    return bits_has(peeling->copyable[index], op->number) &&
           is_within(peeling->facts.items[index], op, limit);
}

Bits quickly_returning_ops(const FunctionFacts *facts) {
    const Ops ops = facts->graph->ops;
    Bits quick = {0};
    for (size_t i = ops.count; i--;) {
        bool is_quick = is_brief(facts, ops.items[i]) && ops.items[i]->kind != OP_CALL;
        EACH (successor, ops.items[i]->successors)
            is_quick = is_quick && bits_has(quick, successor->number);
        if (is_quick) bits_add(&quick, i);
    }
    return quick;
}

// Adds the operations from which a copy can get to one of those.
static Bits with_ways_to(const Peeling *peeling, const Function *function, Bits ends,
                         CopyLimit limit) {
    const Ops ops = function->graph->ops;
    for (size_t i = ops.count; i--;) {
        const Op *op = ops.items[i];
        bool leads_there = op->kind == OP_RETURN;
        EACH (successor, op->successors)
            leads_there = leads_there || bits_has(ends, successor->number);
        if (leads_there && op->kind != OP_CALL && can_copy(peeling, function, op, limit))
            bits_add(&ends, i);
    }
    return ends;
}

Bits arithmetic_base_case_ops(const Peeling *peeling, const Function *function) {
    return with_ways_to(peeling, function, (Bits){0}, COPY_ARITHMETIC);
}

Bits base_case_ops(const Peeling *peeling, const Function *function) {
    const Ops ops = function->graph->ops;
    Bits sure = {0};
    for (size_t i = ops.count; i--;) {
        bool is_sure = ops.items[i]->kind != OP_CALL &&
                       can_copy(peeling, function, ops.items[i], COPY_ANYTHING);
        EACH (successor, ops.items[i]->successors)
            is_sure = is_sure && bits_has(sure, successor->number);
        if (is_sure) bits_add(&sure, i);
    }
    return with_ways_to(peeling, function, sure, COPY_TESTS);
}

Bits probed_ops(const Peeling *peeling, const Function *function, Bits quick) {
    Bits probed = {0};
    bits_assign(&probed, quick);
    probed = with_ways_to(peeling, function, probed, COPY_READS);
    size_t size = 0;
    EACH (op, function->graph->ops) {
        if (bits_has(probed, op->number) && !bits_has(quick, op->number))
            size += (op->kind != OP_NOTHING) + op->cases.count;
        if (size > MAX_PROBED_OPS) bits_remove(&probed, op->number);
    }
    return probed;
}
