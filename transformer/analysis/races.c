#include "analysis/races.h"

#include "analysis/loop_doubts.h"
#include "analysis/loops.h"
#include "analysis/roles.h"
#include "analysis/siblings.h"

static Obstacle race_at(const FunctionFacts *facts, Marks marks, const Op *op) {
    const Cycle *cycle = facts->graph->function->cycle;
    const Loop *hb_for = hb_for_around(op);
    if (!hb_for && (op->kind != OP_CALL || cycle->mode == MODE_LOOPS)) return (Obstacle){0};
    const Effects *own = effects_of(facts, op);
    const Effects *callee = callee_effects_of(facts, op);
    if ((own->traits | callee->traits) & EFFECT_JUMPS) {
        return (Obstacle){"it may longjmp, which cannot leave one thread for another",
                          "return an error value instead, or use HB_ITERATIVE", OBSTACLE_PLAIN,
                          location_of(cycle->unit, op->offset), .op = op};
    }
    if (cycle->mode == MODE_UNCHECKED) return (Obstacle){0};
    if (callee->hazard.kind || own->hazard.kind)
        return obstacle_of_hazard(callee->hazard.kind ? callee->hazard : own->hazard);
    if (!hb_for) return (Obstacle){0};
    if (op->kind == OP_CALL) return conflict_across_iterations(facts, marks, op);
    const Obstacles doubts = doubts_in_iteration(facts, hb_for, op);
    return role_of(facts, op) == ROLE_LATE || !doubts.count ? (Obstacle){0} : doubts.items[0];
}

static Obstacle race_with_header(const FunctionFacts *facts) {
    if (facts->graph->function->cycle->mode == MODE_UNCHECKED) return (Obstacle){0};
    EACH (loop, facts->graph->loops) {
        if (!loop->is_hb_for || loop->index) continue;
        EACH (op, facts->graph->ops) {
            Obstacle doubt = doubt_of_header(facts, loop, op);
            if (!doubt.reason && has_range(facts, loop)) doubt = doubt_of_ending(facts, loop, op);
            doubt.op = op;
            if (doubt.reason) return doubt;
        }
    }
    return (Obstacle){0};
}

Obstacle find_race(CycleFacts cycle, Marks marks) {
    // These come first, since another would be taken for a shared effect.
    EACH (facts, cycle) {
        const Obstacle race = race_with_header(facts);
        if (race.reason) return race;
    }
    EACH (facts, cycle) {
        EACH (op, facts->graph->ops) {
            const Obstacle race = race_at(facts, marks, op);
            if (race.reason) return race;
        }
    }
    return (Obstacle){0};
}

Locations find_contested(CycleFacts cycle, Marks marks) {
    if (cycle.items[0]->graph->function->cycle->mode == MODE_UNCHECKED) return (Locations){0};
    Locations contested = contested_by_calls(cycle, marks);
    EACH (facts, cycle) {
        EACH (op, facts->graph->ops) {
            const Loop *hb_for = hb_for_around(op);
            const Obstacles doubts =
                hb_for ? doubts_in_iteration(facts, hb_for, op) : (Obstacles){0};
            EACH (doubt, doubts) {
                if (doubt.is_over_state) PUSH(contested, doubt.where);
            }
        }
    }
    return contested;
}
