#include "analysis/iterations.h"

#include "analysis/loop_doubts.h"
#include "analysis/neighbours.h"

Bits carried_values(const FunctionFacts *facts, const Loop *loop) {
    Bits changed = {0};
    EACH (op, facts->graph->ops) {
        if (is_in_body(op, loop)) bits_add_all(&changed, changes_of(facts, op));
    }
    bits_keep_common(&changed, live_at(facts, loop->latch));
    return changed;
}

// Without all that depends on a variable which changes in the loop, other than `counter`.
static Access steadied(const Iteration *iteration, Access access, const Symbol *counter) {
    access.path = copy_of_path(access.path);
    // To run on into another iteration's row is no accumulation, so the promise rules it out.
    access.overrun = OVERRUN_NONE;
    EACH (variable, iteration->changed) {
        if (variable == counter) continue;
        if (access.path.root == variable && is_register(variable))
            access.path = last_leg(access.path);
        for (size_t i = 0; i < access.path.steps.count; i++) {
            if (index_mentions(access.path.steps.items[i].index, variable))
                access.path.steps.items[i].index = UNKNOWN_INDEX;
        }
    }
    return access;
}

static bool may_meet_in_other_iteration(const Iteration *iteration, const Access *write) {
    const Setting setting = setting_at(iteration->facts, iteration->loop->latch);
    const Symbol *counter = counter_in(iteration, write->path);
    const Access own = steadied(iteration, *write, counter);
    EACH (access, iteration->accesses) {
        if (write->is_ordered && access.is_ordered) continue;
        const Access other = steadied(iteration, access, counter);
        if (may_touch(setting, &own, (Drift){counter ? PATH_ADVANCED : PATH_UNCHANGED, counter},
                      &other))
            return true;
    }
    return false;
}

// A store is no accumulation, so it is each iteration's own on the user's word, unless it is seen
// not to be.
static bool is_only_stored(const Iteration *iteration, const Access *write, ObjectSet objects) {
    const Setting setting = setting_at(iteration->facts, iteration->loop->latch);
    const Symbol *counter = counter_in(iteration, write->clues.path);
    if (!counter) return false;
    EACH (access, iteration->accesses) {
        if (objects_reached(setting, &access) & objects &&
            (access.kind == ACCESS_READ ||
             moves_otherwise(write->clues.path, access.clues.path, counter)))
            return false;
    }
    return spread_of_path(write->clues.path, counter) == SPREAD_EVEN &&
           !has_erratic_term(iteration, write->clues.path) &&
           !slides(iteration, write->clues.path) && !neighbour_of(iteration, write);
}

static ObjectSet locals_outside(const Function *function, const Loop *loop) {
    ObjectSet outer = 0;
    EACH (local, function->locals) {
        if (!local->type->is_const &&
            !range_contains(LAST(loop->node->operands)->range, local->scope))
            outer |= object_of(local);
    }
    EACH (op, function->graph->ops) {
        if (op->kind == OP_ALLOCA && !is_inside(op, loop)) outer |= objects_held_by(op->target);
    }
    return outer;
}

Accesses accumulating_writes(const FunctionFacts *facts, const Loop *loop) {
    const Iteration iteration = iteration_of(facts, loop);
    const ObjectSet outer = locals_outside(facts->graph->function, loop);
    Accesses found = {0};
    EACH (write, iteration.accesses) {
        const ObjectSet objects = objects_reached(setting_at(facts, loop->latch), &write) & outer;
        if (write.kind != ACCESS_WRITE || !objects) continue;
        write.regions = (Regions){.own = objects};
        if (may_meet_in_other_iteration(&iteration, &write) &&
            !is_only_stored(&iteration, &write, objects))
            PUSH(found, write);
    }
    return found;
}

bool accumulates(const FunctionFacts *facts, const Loop *loop) {
    const LoopSet own = loop_bit(facts->graph->function, loop->node);
    EACH (op, facts->graph->ops) {
        if (!is_inside(op, loop)) continue;
        if (doubts_in_iteration(facts, loop, op).count ||
            effects_of(facts, op)->traits & EFFECT_ORDERED ||
            callee_effects_of(facts, op)->traits & EFFECT_ORDERED)
            return true;
        EACH (write, callee_effects_of(facts, op)->accesses) {
            if (write.kind == ACCESS_WRITE && write.clues.evidence != EVIDENCE_ASSUMED &&
                !is_trusted(facts, op) && lies_outside(write.regions) &&
                !(write.clues.depends_on.loops & own) && !write.clues.depends_on.varies)
                return true;
        }
    }
    return !bits_empty(carried_values(facts, loop)) || accumulating_writes(facts, loop).count;
}
