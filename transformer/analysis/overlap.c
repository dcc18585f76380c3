#include "analysis/overlap.h"

#include "analysis/assign_roles.h"
#include "analysis/memory.h"
#include "analysis/races.h"
#include "analysis/verify.h"
#include "support/arena.h"

static FunctionFacts *serial_facts(const Graph *graph, const Dataflow *dataflow,
                                   const Forks *found) {
    FunctionFacts *facts = NEW(FunctionFacts);
    *facts = (FunctionFacts){.graph = graph,
                             .dataflow = dataflow,
                             .roles = no_roles(graph),
                             .slices = no_slices(graph),
                             .ranges = no_ranges(graph),
                             .forks = no_forks(graph, found)};
    return facts;
}

static Obstacle find_overlap(FunctionFacts *facts, Marks marks, Liberties liberties) {
    facts->roles = find_roles(facts, marks);
    Obstacle dependence = facts->roles->dependence;
    if (dependence.reason) {
        dependence.reason =
            format("the iterations of its HB_FOR %s on each other: %s",
                   is_new_kind(dependence.kind) ? "may depend" : "depend", dependence.reason);
        if (dependence.kind == OBSTACLE_PLAIN)
            dependence.way_out = "let iterations share only accumulators, or use a plain 'for'";
        return dependence;
    }
    facts->slices = find_slices(facts);
    facts->ranges = find_ranges(facts, liberties.walks_headers);
    facts->forks = find_forks(facts);
    if (is_verifying()) stop_on_violation(facts->graph, check_overlap(facts));
    return (Obstacle){0};
}

static bool is_told(Obstacles told, Obstacle doubt) {
    EACH (known, told) {
        if (same(known.reason, doubt.reason) && known.where.line == doubt.where.line) return true;
    }
    return false;
}

// A conflict says most. Otherwise one of a new kind comes first: where there is one, release 1.0.0
// may have found overlap, and warned of nothing.
static int weight_of(Obstacle obstacle) {
    static const int weights[] = {[OBSTACLE_PLAIN] = 1,
                                  [OBSTACLE_UNPROVED] = 2,
                                  [OBSTACLE_DOUBT] = 3,
                                  [OBSTACLE_CONFLICT] = 4};
    return obstacle.reason ? weights[obstacle.kind] : 0;
}

static Verdict judge_forks(const Cycle *cycle, CycleFacts all) {
    Verdict verdict = {0};
    Obstacle weightiest = {0};
    EACH (facts, all) {
        EACH (site, facts->graph->sites) {
            verdict.is_parallel = verdict.is_parallel || is_promotable(facts, site);
            const Obstacles obstacles = obstacles_after(facts, site);
            EACH (obstacle, obstacles) {
                if (weight_of(obstacle) > weight_of(weightiest)) {
                    weightiest = obstacle;
                    weightiest.earlier = site->op;
                }
                if (obstacle.kind == OBSTACLE_DOUBT && !is_told(verdict.doubts, obstacle))
                    PUSH(verdict.doubts, obstacle);
            }
        }
    }
    if (verdict.is_parallel) return verdict;
    if (!weightiest.reason) {
        weightiest = (Obstacle){"no recursive call in it is followed by another",
                                "use HB_ITERATIVE if removing the recursion is all that you want",
                                .where = cycle->functions.items[0]->location};
    } else if (weightiest.kind == OBSTACLE_PLAIN || weightiest.kind == OBSTACLE_UNPROVED) {
        weightiest.reason = format("no calls can overlap: %s", weightiest.reason);
    }
    return (Verdict){.why_not = weightiest};
}

static Verdict find_verdict(const Cycle *cycle, FunctionFacts *const *all, const CycleFacts *found,
                            Liberties liberties) {
    for (size_t i = 0; i < found->count; i++) {
        FunctionFacts *facts = all[i];
        facts->cycle = found;
        facts->memory = find_memory(facts);
        facts->steering = find_steering(facts);
    }
    const Marks marks = find_marks(*found);
    Obstacle dependence = {0};
    for (size_t i = 0; i < found->count && !dependence.reason; i++)
        dependence = find_overlap(all[i], marks, liberties);
    const Obstacle race = find_race(*found, marks);
    Verdict verdict = {.why_not = race.reason ? race : dependence};
    if (!verdict.why_not.reason) verdict = judge_forks(cycle, *found);
    if (!verdict.is_parallel) verdict.contested = find_contested(*found, marks);
    return verdict;
}

Overlap analyse_cycle(const Cycle *cycle, Liberties liberties, Obstacle bar) {
    FunctionFacts **all = NEW_ARRAY(FunctionFacts *, cycle->functions.count);
    CycleFacts *found = NEW(CycleFacts);
    EACH (function, cycle->functions) {
        const Graph *graph = function->graph;
        all[function_index] =
            serial_facts(graph, find_dataflow(graph, liberties.drops_tail_frames), NULL);
        PUSH(*found, all[function_index]);
        if (is_verifying()) stop_on_violation(graph, check_dataflow(all[function_index]));
    }
    if (!may_overlap_calls(cycle)) return (Overlap){.facts = *found};
    Verdict verdict = find_verdict(cycle, all, found, liberties);
    if (bar.reason) verdict = (Verdict){.why_not = bar};
    if (verdict.is_parallel) return (Overlap){verdict, *found};

    CycleFacts serial = {0};
    EACH (facts, *found) PUSH(serial, serial_facts(facts->graph, facts->dataflow, facts->forks));
    return (Overlap){verdict, serial};
}
