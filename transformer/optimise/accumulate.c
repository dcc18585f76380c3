// When the rest of an activation may run before its calls.
#include "optimise/accumulate.h"

#include "analysis/control.h"
#include "analysis/steering.h"
#include "effects/alias.h"

enum { MAX_ACCUMULATED_SITES = 8 };

static Accumulation not_exact(const char *why) { return (Accumulation){.why_not = why}; }

static bool has_effects(const Function *function) {
    const Summary *summary = function->summary;
    return !only_reads(&(Effects){.traits = summary->traits, .accesses = summary->accesses});
}

// What is freed later may as well be read sooner.
static bool reads_what_is_written(const FunctionFacts *facts, const Op *op) {
    EACH (read, effects_of(facts, op)->accesses) {
        EACH (site, facts->graph->sites) {
            EACH (write, callee_effects_of(facts, site->op)->accesses) {
                if (write.kind == ACCESS_WRITE && may_touch(setting_of(site->caller), &write,
                                                            (Drift){.state = PATH_CHANGED}, &read))
                    return true;
            }
        }
    }
    return false;
}

static const char *why_it_waits(const FunctionFacts *facts, const Op *op) {
    if (!only_reads(effects_of(facts, op))) return "it has side effects after a call";
    if (role_of(facts, op) == ROLE_EARLY && is_side_call(facts, op))
        return "it overlaps a call of another function";
    if (op->kind == OP_SYNC) return "it has an HB_SYNC";
    if (!has_effects(facts->graph->function)) return NULL;
    if (op->kind == OP_CALL && role_of(facts, op) != ROLE_EARLY)
        return "its calls have side effects, and must keep their order";
    return role_of(facts, op) != ROLE_EARLY && reads_what_is_written(facts, op)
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
    EACH (site, facts->graph->sites) bits_add_all(&after_call, reachable_after(site->op));
    EACH (op, facts->graph->ops) {
        const bool is_after = bits_has(after_call, op->number);
        if (op->kind == OP_JUMP || (op->site && op->kind != OP_CALL))
            return "it has an HB_FOR or a computed goto";
        // From here on the calls are known by their order in the text.
        EACH (successor, op->successors) {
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
    if (facts->roles->has_steps) return not_exact("each call is a step of a search");
    if (has_effects(function) && !overlap->verdict.is_parallel)
        return not_exact("its side effects must keep their order");
    if (function->summary->traits & EFFECT_ENDS)
        return not_exact("it may end the program, which must happen in its turn");
    const char *why = why_shape_differs(facts);
    return why ? not_exact(why) : find_fold(facts);
}
