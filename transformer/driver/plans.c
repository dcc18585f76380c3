#include "driver/plans.h"

#include "effects/summaries.h"
#include "emit/shared_effects.h"
#include "front/read.h"
#include "sharing/endless.h"
#include "sharing/ends.h"
#include "sharing/forms.h"
#include "support/arena.h"
#include "support/diagnostics.h"

// Each further reading follows a write that the one before it had taken for another.
enum { MAX_READINGS = 6 };

// One cycle, as the user wrote it.
typedef struct {
    Cycle *cycle;
    const Plan *plan;
    Functions reached;
    Locations contested;
    SharedEffects effects;
    BoundUses bounds;
    Obstacle why_not; // the best reason known for it to stay serial
    bool is_given_up;
} Candidate;
typedef LIST(Candidate *) Candidates;

static bool reaches(const Candidate *from, const Candidate *to) {
    return from != to && contains_function(from->reached, to->cycle->functions.items[0]);
}

static SharingRequest request_for(Candidates all, const Candidate *own) {
    SharingRequest request = {own->cycle, own->contested, .untouchable = {0}};
    EACH (other, all) {
        if (other == own || !may_overlap_calls(other->cycle) || reaches(other, own)) continue;
        Functions *list =
            other->cycle->mode == MODE_UNCHECKED ? &request.untouchable : &request.also_overlapped;
        EACH (function, other->reached) PUSH(*list, function);
    }
    return request;
}

// A call keeps its effects in order only among themselves. So of two cycles, one inside the other,
// only one may have any: the inner one, unless the outer one overlaps its calls as it is.
static bool may_share(Candidates all, const Candidate *own) {
    if (own->is_given_up || own->why_not.is_final || !may_overlap_calls(own->cycle)) return false;
    if (has_marks(own->cycle)) return true;
    EACH (other, all) {
        if (reaches(other, own) && other->plan->verdict.is_parallel) return false;
    }
    return own->why_not.reason != NULL;
}

static void give_up(Candidate *candidate, Obstacle addition) {
    Obstacle *why_not = &candidate->why_not;
    candidate->is_given_up = true;
    if (why_not->reason) {
        why_not->reason = format("%s; %s", why_not->reason, addition.reason);
        if (addition.way_out) why_not->way_out = addition.way_out;
    } else {
        *why_not =
            (Obstacle){addition.reason, "use HB_ITERATIVE to keep the order without this warning",
                       OBSTACLE_DOUBT, .where = addition.where};
    }
}

// A call from the C stack shares no turns, copies or bounds with the one around it.
static void check_reentry(Candidates all, Candidate *own, Recursions recursions) {
    const Cycle *cycle = own->cycle;
    if (!may_share(all, own) && !cycle->workspaces.count && !cycle->bounds.count &&
        cycle->mode != MODE_SEARCH)
        return;
    const Recursion *around = recursion_left_around(recursions, cycle->functions.items[0]);
    if (!around) return;
    give_up(own,
            (Obstacle){format("'%s' may enter it again from the C stack", around->caller->name),
                       .where = around->link->where});
}

static Obstacle unabandonable(const Spot *loop) {
    const Function *function = loop->function;
    return (Obstacle){format("an abandoned call could not be stopped in '%s', %s", function->name,
                             function->is_inline_definition ? "which is inline but not static"
                                                            : "where a macro hides part of a loop"),
                      .where = loop->node->location};
}

static SharedEffects find_effects(Candidates all) {
    EACH (own, all) {
        const Sharing sharing =
            may_share(all, own) ? find_sharing(request_for(all, own)) : (Sharing){0};
        own->effects = sharing.effects;
        own->bounds = sharing.bounds;
        if (sharing.obstacle.reason) give_up(own, sharing.obstacle);
    }
    SharedEffects effects = {0};
    EACH (own, all) {
        EACH (other, all) {
            if (!own->effects.count || !other->effects.count || !reaches(own, other)) continue;
            own->effects.count = 0;
            give_up(own, (Obstacle){format("it calls '%s', which has shared effects of its own",
                                           other->cycle->name),
                                    .where = other->cycle->functions.items[0]->location});
        }
        EACH (effect, own->effects) PUSH(effects, effect);
    }
    const SharedEffects shared = effects;
    EACH (own, all) {
        const bool may_abandon =
            own->cycle->mode == MODE_SEARCH && (own->effects.count || !own->why_not.reason);
        const EndlessLoops loops =
            may_abandon ? find_endless_loops(own->cycle, shared) : (EndlessLoops){0};
        if (loops.unchecked) {
            give_up(own, unabandonable(loops.unchecked));
            return find_effects(all);
        }
        EACH (check, loops.checks) PUSH(effects, check);
    }
    return effects;
}

static Lowered read_with_effects(Lowered first, SharedEffects effects, const Options *options) {
    Unit naming = *first.unit;
    naming.generated_names = (Map){0};
    EffectFunctions functions = {0};
    const Edits edits = write_effects_out(&naming, effects, options->switches.checks, &functions);
    Unit *unit = read_unit_with_effects(first.unit, edits, functions);
    if (!unit) return (Lowered){0};
    begin_trial(NULL);
    const Lowered lowered = lower_in_rounds(unit, options);
    return end_trial() || lowered.cycles.count != first.cycles.count ? (Lowered){0} : lowered;
}

static bool add_contested(Candidate *candidate, Locations more) {
    const size_t known = candidate->contested.count;
    EACH (where, more) {
        if (!has_location(candidate->contested, where)) PUSH(candidate->contested, where);
    }
    return candidate->contested.count > known;
}

// Returns whether the plan can stand.
static bool accept(Candidate *candidate, const Plan *plan) {
    if (!candidate->effects.count || plan->verdict.is_parallel) return true;
    if (add_contested(candidate, plan->verdict.contested)) return false;
    // Release 1.0.0 may have had no warning here.
    const ObstacleKind kind = candidate->why_not.reason ? candidate->why_not.kind : OBSTACLE_DOUBT;
    candidate->why_not = plan->verdict.why_not;
    if (is_new_kind(kind) && !is_new_kind(candidate->why_not.kind))
        candidate->why_not.kind = OBSTACLE_UNPROVED;
    candidate->is_given_up = true;
    return false;
}

// The new text hides the accesses of shared effects, so a cycle that has none of its own must not
// be judged by it.
static const Plan *plan_again(const Candidate *candidate, Cycle *cycle, const Options *options) {
    const Findings findings = candidate->effects.count
                                  ? (Findings){candidate->effects, candidate->bounds, .bar = {0}}
                                  : (Findings){.bar = candidate->why_not};
    const Plan *plan = plan_cycle(cycle, &options->switches, findings);
    if (cycle->workspaces.count) keep_ends(candidate->cycle, cycle);
    return plan;
}

static Planned as_written(Lowered lowered, Candidates all, const Options *options) {
    Planned planned = {.unit = lowered.unit};
    EACH (own, all) {
        own->effects.count = 0;
        PUSH(planned.plans, own->is_given_up ? plan_again(own, own->cycle, options) : own->plan);
    }
    return planned;
}

static void give_all_up(Candidates all) {
    EACH (own, all) {
        if (!own->effects.count) continue;
        const Location where = own->effects.items[0].first->node->location;
        give_up(own, (Obstacle){"hbgen cannot write its shared effects out", .where = where});
    }
}

Planned plan_cycles(Lowered lowered, Recursions recursions, const Options *options) {
    Candidates all = {0};
    EACH (cycle, lowered.cycles) {
        const Plan *plan = plan_cycle(cycle, &options->switches, (Findings){0});
        Candidate *candidate = NEW(Candidate);
        *candidate = (Candidate){cycle, plan, .why_not = plan->verdict.why_not};
        if (may_overlap_calls(cycle))
            candidate->reached = functions_reached(cycle->functions.items[0]);
        add_contested(candidate, plan->verdict.contested);
        PUSH(all, candidate);
    }
    EACH (own, all) check_reentry(all, own, recursions);
    for (size_t reading = 0; reading < MAX_READINGS + all.count; reading++) {
        const SharedEffects effects = find_effects(all);
        const Lowered again =
            effects.count ? read_with_effects(lowered, effects, options) : (Lowered){0};
        if (!again.unit) break;
        Planned planned = {.unit = again.unit};
        bool can_stand = true;
        EACH (own, all) {
            PUSH(planned.plans, plan_again(own, again.cycles.items[own_index], options));
            can_stand = accept(own, LAST(planned.plans)) && can_stand;
        }
        if (can_stand) return planned;
    }
    give_all_up(all);
    return as_written(lowered, all, options);
}
