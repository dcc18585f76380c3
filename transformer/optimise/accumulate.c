// When the rest of an activation may run before its calls.
#include "optimise/accumulate.h"

enum { MAX_ACCUMULATED_SITES = 8 };

static Accumulation not_exact(const char *why) { return (Accumulation){.why_not = why}; }

static bool has_effects(const Function *function) {
    return function->summary->traits & (EFFECT_UNSEEN | EFFECT_JUMPS) ||
           writes_memory(function->summary->accesses);
}

static bool reads_what_is_written(const FunctionFacts *facts, const Op *op,
                                  const Summary *summary) {
    EACH (read, effects_of(facts, op)->accesses) {
        EACH (write, summary->accesses) {
            if (write.is_write && may_be_same_kind(&read, &write)) return true;
        }
    }
    return false;
}

static const char *why_it_waits(const FunctionFacts *facts, const Op *op) {
    if (effects_of(facts, op)->traits & EFFECT_UNSEEN ||
        writes_memory(effects_of(facts, op)->accesses))
        return "it has side effects after a call";
    if (op->kind == OP_SYNC) return "it has an HB_SYNC";
    if (!has_effects(facts->graph->function)) return NULL;
    if (op->kind == OP_CALL && role_of(facts, op) != ROLE_EARLY)
        return "its calls have side effects, and must keep their order";
    return role_of(facts, op) != ROLE_EARLY &&
                   reads_what_is_written(facts, op, facts->graph->function->summary)
               ? "it reads, after a call, what the call may have written"
               : NULL;
}

static const char *why_shape_differs(const FunctionFacts *facts) {
    if (facts->graph->locals) return "it has locals that must stay in place";
    if (!facts->graph->sites.count || facts->graph->sites.count > MAX_ACCUMULATED_SITES)
        return "it has too many calls";
    EACH (local, facts->graph->function->locals) {
        if (local->lengths.count) return "it has variably modified types";
    }
    Bits after_call = {0};
    EACH (op, facts->graph->ops) {
        const bool is_after = bits_has(after_call, op->number);
        if (op->kind == OP_JUMP || (op->site && op->kind != OP_CALL))
            return "it has an HB_FOR or a computed goto";
        EACH (successor, op->successors) {
            if (is_after || op->kind == OP_CALL) bits_add(&after_call, successor->number);
            if (successor->number <= op->number && (is_after || op->kind == OP_CALL))
                return "it loops after a call";
        }
        const char *why = is_after ? why_it_waits(facts, op) : NULL;
        if (why) return why;
    }
    return NULL;
}

Accumulation find_accumulation(const Overlap *overlap) {
    const FunctionFacts *facts = overlap->facts.items[0];
    const Function *function = facts->graph->function;
    if (overlap->facts.count > 1) return not_exact("it recurses through other functions");
    if (has_effects(function) && !overlap->verdict.is_parallel)
        return not_exact("its side effects must keep their order");
    const char *why = why_shape_differs(facts);
    return why ? not_exact(why) : find_fold(facts);
}
