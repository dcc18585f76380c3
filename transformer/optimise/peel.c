#include "optimise/peel.h"

#include "support/arena.h"

// Copies are made at every call site, so only small ones pay for their room in the cache.
enum {
    MAX_COPIED_TEXT = 400,
    MAX_COPIED_OPS = 24,
    MAX_TWICE_COPIED_OPS = 24,
    MAX_TWICE_COPIED_SITES = 2
};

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
    if (limit == COPY_ANYTHING) return true;
    if (!only_reads(effects_of(facts, op))) return false;
    if (limit == COPY_READS) return !op->node || !mentions_fixed_declaration(op->node);
    EACH (parameter, facts->graph->parameters) {
        if (bits_has(changes_of(facts, op), parameter->number)) return false;
    }
    return !effects_of(facts, op)->accesses.count;
}

// Every loop holds a latch or a label, so a copy never loops.
static bool is_brief(const FunctionFacts *facts, const Op *op) {
    return op->kind != OP_LATCH && op->kind != OP_JUMP && !op->is_user_label &&
           !(effects_of(facts, op)->traits & EFFECT_LONG);
}

static bool is_copyable(const FunctionFacts *facts, const Op *op) {
    // Frames are pushed after a copy, and their snapshots must be as the calls found things.
    if (effects_of(facts, op)->traits & EFFECT_CHANGES_WORKSPACE) return false;
    if (!is_brief(facts, op) || op->kind == OP_OPEN_LOCALS || op->kind == OP_PLACE ||
        op->kind == OP_ALLOCA || op->closes_locals ||
        (op->target && (op->target->storage != STORAGE_VALUE || op->target->lengths.count))) {
        return false;
    }
    return !op->node || can_rename(facts, op->node);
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

Bits peelable_ops(const Peeling *peeling, const Function *function, unsigned depth,
                  CopyLimit limit) {
    const Ops ops = function->graph->ops;
    Bits peelable = {0};
    for (size_t i = ops.count; i--;) {
        const Op *op = ops.items[i];
        bool can_return = op->kind == OP_RETURN;
        EACH (successor, op->successors)
            can_return = can_return || bits_has(peelable, successor->number);
        if (can_return && op->kind == OP_CALL) {
            can_return =
                depth > 1 && bits_has(peelable_ops(peeling, op->site->callee, depth - 1, limit), 0);
        }
        if (can_return && can_copy(peeling, function, op, limit)) bits_add(&peelable, i);
    }
    return peelable;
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

Bits probed_ops(const Peeling *peeling, const Function *function) {
    const Ops ops = function->graph->ops;
    Bits probed = quickly_returning_ops(facts_of(peeling->facts, function));
    for (size_t i = ops.count; i--;) {
        const Op *op = ops.items[i];
        EACH (successor, op->successors) {
            if (op->kind != OP_CALL && bits_has(probed, successor->number) &&
                can_copy(peeling, function, op, COPY_READS))
                bits_add(&probed, i);
        }
    }
    return probed;
}

// 0 if the copy could not return at all.
static size_t copy_size(const Peeling *peeling, const Function *function, unsigned depth) {
    const Bits peelable = peelable_ops(peeling, function, depth, COPY_ANYTHING);
    Bits reached = {0};
    size_t size = 0;
    bits_add(&reached, 0);
    EACH (op, function->graph->ops) {
        if (!bits_has(reached, op->number) || !bits_has(peelable, op->number)) continue;
        size += op->kind != OP_NOTHING;
        EACH (successor, op->successors) bits_add(&reached, successor->number);
    }
    return size;
}

unsigned peel_depth(const Peeling *peeling, const Function *callee, const Switches *switches) {
    if (switches->disabled[OPTIMISE_PEEL] || switches->stage == STAGE_TASKS) return 0;
    const size_t once = copy_size(peeling, callee, 1);
    if (!once || once > MAX_COPIED_OPS) return 0;
    if (switches->disabled[OPTIMISE_UNROLL] || callee->cycle->functions.count > 1 ||
        callee->graph->sites.count > MAX_TWICE_COPIED_SITES) {
        return 1;
    }
    const size_t twice = copy_size(peeling, callee, 2);
    return twice > once && twice <= MAX_TWICE_COPIED_OPS ? 2 : 1;
}
