#include "optimise/plan.h"

#include "ir/verify.h"
#include "optimise/scratch.h"
#include "support/arena.h"

static bool may_accumulate(const Switches *switches) {
    return !switches->disabled[OPTIMISE_ACCUMULATE] && switches->stage != STAGE_TASKS;
}

static Liberties liberties_of(const Switches *switches) {
    return (Liberties){.drops_tail_frames = !switches->disabled[OPTIMISE_TAIL_CALLS],
                       .walks_headers = !switches->disabled[OPTIMISE_WALK] &&
                                        switches->stage == STAGE_HEARTBEAT};
}

static void lower(const Cycle *cycle, LoopLowering loops) {
    EACH (function, cycle->functions) {
        lower_function(function, loops);
        if (is_verifying() && !function->refusal.reason)
            stop_on_violation(function->graph, check_graph(function->graph));
    }
}

void lower_cycle(const Cycle *cycle, const Switches *switches) {
    const bool unrolls = may_accumulate(switches) && !switches->disabled[OPTIMISE_UNROLL] &&
                         cycle->functions.count == 1;
    lower(cycle, unrolls ? UNROLL_SHORT_LOOPS : KEEP_LOOPS);
}

static Overlap try_scratch_locals(const Cycle *cycle, Overlap as_declared,
                                  const Switches *switches) {
    const Liberties liberties = liberties_of(switches);
    const Renewals renewals = renew_scratch_locals(cycle);
    if (!renewals.count) return as_declared;
    lower(cycle, KEEP_LOOPS);
    const Overlap renewed = analyse_cycle(cycle, liberties, (Obstacle){0});
    if (renewed.verdict.is_parallel) return renewed;
    undo_renewals(renewals);
    lower(cycle, KEEP_LOOPS);
    return analyse_cycle(cycle, liberties, (Obstacle){0});
}

const Plan *plan_cycle(Cycle *cycle, const Switches *switches, Findings earlier) {
    const Liberties liberties = liberties_of(switches);
    Plan *plan = NEW(Plan);
    Overlap overlap = analyse_cycle(cycle, liberties, earlier.bar);
    if (overlap.verdict.why_not.reason && cycle->functions.items[0]->graph->has_unrolled_loop) {
        lower(cycle, KEEP_LOOPS);
        overlap = analyse_cycle(cycle, liberties, earlier.bar);
    }
    if (overlap.verdict.why_not.reason && !earlier.bar.reason)
        overlap = try_scratch_locals(cycle, overlap, switches);
    if (may_accumulate(switches)) plan->accumulation = find_accumulation(&overlap);
    if (cycle->functions.items[0]->graph->has_unrolled_loop && !plan->accumulation.applies) {
        // Unrolling pays only as a way to accumulation.
        lower(cycle, KEEP_LOOPS);
        overlap = analyse_cycle(cycle, liberties, earlier.bar);
    }
    plan->cycle = cycle;
    plan->effects = earlier.effects;
    plan->bounds = earlier.bounds;
    plan->verdict = overlap.verdict;
    plan->facts = overlap.facts;
    if (may_accumulate(switches)) plan->reduced = find_reductions(plan->facts);
    plan->peeling = find_peeling(plan->facts);
    plan->native = find_native(&overlap, &plan->peeling, switches, &plan->accumulation);
    if (!plan->accumulation.applies && !switches->disabled[OPTIMISE_PREFETCH] &&
        switches->stage == STAGE_HEARTBEAT)
        plan->scout = find_scout(&overlap);
    return plan;
}
