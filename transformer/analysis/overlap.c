#include "analysis/overlap.h"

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

static Verdict find_overlap(FunctionFacts *facts) {
    facts->steering = find_steering(facts);
    facts->roles = find_roles(facts);
    const Obstacle dependence = facts->roles->dependence;
    if (dependence.op) {
        return (Verdict){
            .where = location_of(facts->graph->function->cycle->unit, dependence.op->offset),
            .reason =
                format("the iterations of its HB_FOR depend on each other: %s", dependence.reason),
            .way_out = "let iterations share only accumulators, or use a plain 'for'"};
    }
    facts->slices = find_slices(facts);
    facts->ranges = find_ranges(facts);
    facts->forks = find_forks(facts);
    if (is_verifying()) stop_on_violation(facts->graph, check_overlap(facts));
    return (Verdict){0};
}

static Verdict check_anything_overlaps(const Cycle *cycle, CycleFacts all) {
    Verdict verdict = {.where = cycle->functions.items[0]->location,
                       .reason = "no recursive call in it is followed by another",
                       .way_out =
                           "use HB_ITERATIVE if removing the recursion is all that you want"};
    bool has_obstacle = false;
    EACH (facts, all) {
        EACH (site, facts->graph->sites) {
            if (is_promotable(facts, site)) return (Verdict){.is_parallel = true};
            const Obstacles obstacles = obstacles_after(facts, site);
            if (has_obstacle || !obstacles.count) continue;
            has_obstacle = true;
            verdict.where = location_of(cycle->unit, obstacles.items[0].op->offset);
            verdict.reason = format("no calls can overlap: %s", obstacles.items[0].reason);
            verdict.way_out = "make the calls first and the rest after them, or use HB_ITERATIVE";
        }
    }
    return verdict;
}

Overlap analyse_cycle(const Cycle *cycle, bool drops_tail_frames) {
    Verdict verdict = {0};
    CycleFacts found = {0};
    EACH (function, cycle->functions) {
        const Graph *graph = function->graph;
        FunctionFacts *facts = serial_facts(graph, find_dataflow(graph, drops_tail_frames), NULL);
        if (is_verifying()) stop_on_violation(graph, check_dataflow(facts));
        if (may_overlap_calls(cycle) && !verdict.reason) verdict = find_overlap(facts);
        PUSH(found, facts);
    }
    if (!may_overlap_calls(cycle)) return (Overlap){verdict, found};

    const Verdict race = check_races(found);
    if (race.reason) verdict = race;
    if (!verdict.reason) verdict = check_anything_overlaps(cycle, found);
    if (verdict.is_parallel) return (Overlap){verdict, found};

    CycleFacts serial = {0};
    EACH (facts, found) PUSH(serial, serial_facts(facts->graph, facts->dataflow, facts->forks));
    return (Overlap){verdict, serial};
}
