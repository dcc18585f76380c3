#include "optimise/scout.h"

#include "analysis/control.h"
#include "analysis/memory.h"
#include "analysis/steering.h"
#include "optimise/prefetch.h"

typedef struct {
    const FunctionFacts *facts;
    Scout scout;
    Symbols variables;
} Slicer;

static bool add_op(Slicer *slicer, const Op *op);

// It runs ahead of all that the calls write or free, on any thread, and may fall behind: by then a
// finished call may have given its node another type.
static bool is_steady(const FunctionFacts *facts, const Access *read) {
    if (read->regions.own) return false;
    const Setting setting = setting_of(facts->graph->function);
    EACH (op, facts->graph->ops) {
        const Accesses accesses = all_accesses_of(facts, op);
        EACH (write, accesses) {
            if (write.kind != ACCESS_READ && lies_outside(write.regions) &&
                (may_meet_by_type(setting.function, read, &write) ||
                 may_reuse(setting, read, &write)))
                return false;
        }
    }
    return true;
}

static bool add_effects_of(Slicer *slicer, const Effects *effects);

static bool add_variable(Slicer *slicer, Symbol *variable) {
    const FunctionFacts *facts = slicer->facts;
    if (contains_symbol(slicer->variables, variable)) return true;
    if (variable->storage != STORAGE_VALUE || variable->lengths.count ||
        !is_assignable(variable->type->writable))
        return false;
    PUSH(slicer->variables, variable);
    if (variable->parameter_number) PUSH(slicer->scout.parameters, variable);
    EACH (op, facts->graph->ops) {
        if (bits_has(changes_of(facts, op), variable->number) &&
            (op->kind == OP_CALL || !add_op(slicer, op)))
            return false;
        if (op->kind != OP_CALL || !variable->parameter_number) continue;
        const Effects argument = expression_effects(facts->graph->function,
                                                    operand(op->node, variable->parameter_number));
        if (!add_effects_of(slicer, &argument)) return false;
    }
    return true;
}

static bool add_effects_of(Slicer *slicer, const Effects *effects) {
    if (!only_reads(effects) || effects->traits & EFFECT_LONG) return false;
    EACH (read, effects->accesses) {
        if (!is_steady(slicer->facts, &read)) return false;
    }
    EACH (variable, effects->uses) {
        if (!add_variable(slicer, variable)) return false;
    }
    return true;
}

static bool add_op(Slicer *slicer, const Op *op) {
    const FunctionFacts *facts = slicer->facts;
    if (bits_has(slicer->scout.ops, op->number)) return true;
    bits_add(&slicer->scout.ops, op->number);
    if (op->kind == OP_JUMP || takes_storage(op) || needs_loop_scope(op) ||
        (op->kind != OP_CALL && !add_effects_of(slicer, effects_of(facts, op))))
        return false;
    EACH (branch, facts->graph->ops) {
        if (controls(facts, branch, op) && !add_op(slicer, branch)) return false;
    }
    return true;
}

Scout find_scout(const Overlap *overlap) {
    const FunctionFacts *facts = overlap->facts.items[0];
    const Graph *graph = facts->graph;
    const Function *function = graph->function;
    // A test that ends the program may be all that makes a pointer safe to follow.
    const Traits unsafe = EFFECT_ENDS | EFFECT_JUMPS | EFFECT_UNSEEN | EFFECT_ALLOCATES;
    if (!overlap->verdict.is_parallel || overlap->facts.count > 1 ||
        function->cycle->workspace_bit || function->summary->traits & unsafe)
        return (Scout){0};
    Slicer slicer = {facts, .scout.node = node_parameter(function)};
    bool branches = graph->sites.count > 1;
    if (!slicer.scout.node || !slicer.scout.node->parameter_number ||
        !add_variable(&slicer, (Symbol *)slicer.scout.node))
        return (Scout){0};
    EACH (site, graph->sites) {
        if (site->callee && !add_op(&slicer, site->op)) return (Scout){0};
        branches = branches || bits_has(reachable_after(site->op), site->op->number);
    }
    return branches ? slicer.scout : (Scout){0};
}
