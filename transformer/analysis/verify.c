#include "analysis/verify.h"

#include "analysis/forks.h"
#include "analysis/iterations.h"
#include "analysis/steps.h"
#include "support/arena.h"

// Each returns the invariant that `op` breaks, or null. It may rely on the checks before it.
typedef const char *OpCheck(const FunctionFacts *facts, const Op *op);

static Violation check_each(const FunctionFacts *facts, OpCheck *const *checks, size_t count) {
    for (size_t i = 0; i < count; i++) {
        EACH (op, facts->graph->ops) {
            const char *invariant = checks[i](facts, op);
            if (invariant) return (Violation){op, invariant};
        }
    }
    return (Violation){0};
}

static Bits without(Bits bits, Bits fewer) {
    Bits rest = {0};
    bits_assign(&rest, bits);
    bits_remove_all(&rest, fewer);
    return rest;
}

static bool is_subset(Bits part, Bits whole) { return bits_empty(without(part, whole)); }

static const char *check_liveness(const FunctionFacts *facts, const Op *op) {
    Bits live = {0};
    EACH (successor, op->successors) bits_add_all(&live, live_at(facts, successor));
    step_back(facts, op, &live);
    return is_subset(live, live_at(facts, op)) && is_subset(live_at(facts, op), live)
               ? NULL
               : "what is live is what is used, or live afterwards and not overwritten";
}

static const char *check_frame(const FunctionFacts *facts, const Op *op) {
    if (!op->site) return NULL;
    const Symbols live = values_in(facts, live_at(facts, op->next));
    EACH (value, live) {
        if (value != op->target && !is_invariant(facts, value) &&
            !contains_symbol(saved_at(facts, op->site), value))
            return "a site saves all that is live after it";
    }
    return NULL;
}

static const char *check_invariant_parameters(const FunctionFacts *facts, const Op *op) {
    EACH (parameter, facts->dataflow->invariants) {
        if (bits_has(changes_of(facts, op), parameter->number) ||
            (op->kind == OP_CALL &&
             named_symbol(operand(op->node, parameter->parameter_number)) != parameter))
            return "an invariant parameter is passed on unchanged";
    }
    return NULL;
}

Violation check_dataflow(const FunctionFacts *facts) {
    static OpCheck *const checks[] = {check_liveness, check_frame, check_invariant_parameters};
    EACH (value, facts->dataflow->values) {
        if (value->number != value_index)
            return (Violation){facts->graph->ops.items[0], "values are numbered in order"};
    }
    return check_each(facts, checks, COUNT_OF(checks));
}

static const char *check_late(const FunctionFacts *facts, const Op *op) {
    if (role_of(facts, op) != ROLE_LATE) return NULL;
    if (op->site) return "no site is late";
    const Op *rejoin = rejoin_of(facts, op);
    if (op->successors.count == 1 && !rejoin) return NULL;
    if (!rejoin || !op->successors.count) return "a late branch rejoins";
    if (is_guess(facts, op)) return NULL;
    EACH (successor, op->successors) {
        if (successor != rejoin &&
            (role_of(facts, successor) != ROLE_LATE || rejoin_of(facts, successor) != rejoin))
            return "all is late between a late branch and where it rejoins";
    }
    return NULL;
}

static const char *check_replay(const FunctionFacts *facts, const Op *op) {
    const Role role = role_of(facts, op);
    if (role == ROLE_NONE) return NULL;
    if (role == ROLE_LATE && !runs_in_replay(facts, op))
        return "a late operation runs in the replay";
    Bits needed = {0};
    EACH (successor, op->successors) bits_add_all(&needed, live_in_replay(facts, successor));
    if (runs_in_replay(facts, op)) {
        if (role == ROLE_EARLY && !is_repeatable(facts, op))
            return "only what is repeatable runs again in the replay";
        step_back(facts, op, &needed);
    } else {
        needed = without(needed, logged_at(facts, op));
        if (bits_meet(needed, changes_of(facts, op)))
            return "what the replay uses is recomputed or logged";
    }
    return is_subset(needed, live_in_replay(facts, op)) ? NULL
                                                        : "what the replay uses is live in it";
}

static const char *check_ahead(const FunctionFacts *facts, const Op *op) {
    const Role role = role_of(facts, op);
    if (role == ROLE_NONE) return NULL;
    Bits needed = {0};
    if (role == ROLE_LATE) {
        bits_assign(&needed, live_ahead(facts, after_late(facts, op)));
    } else {
        EACH (successor, op->successors) bits_add_all(&needed, live_ahead(facts, successor));
        if (runs_ahead(facts, op)) {
            step_back(facts, op, &needed);
        } else if (op->kind == OP_CALL || op->successors.count > 1 ||
                   writes_memory(effects_of(facts, op)->accesses) ||
                   !bits_empty(logged_at(facts, op)) || bits_meet(changes_of(facts, op), needed)) {
            return "an early operation runs ahead, unless nothing there needs it";
        }
    }
    return is_subset(needed, live_ahead(facts, op)) ? NULL
                                                    : "what running ahead uses is live in it";
}

static const char *check_steps(const FunctionFacts *facts, const Op *op) {
    const Role role = role_of(facts, op);
    const Traits traits = effects_of(facts, op)->traits;
    if (role == ROLE_LATE && traits & EFFECT_CHANGES_WORKSPACE)
        return "nothing late changes a workspace";
    if (role == ROLE_LATE && traits & EFFECT_READS_WORKSPACE && !is_checked(facts, op))
        return "the replay reads a workspace only before it takes over the next step";
    if (is_guess(facts, op) && !facts->roles->has_steps) return "only steps guess";
    if (is_checked(facts, op) && (role == ROLE_NONE || op->site))
        return "what is checked lies between calls";
    return is_checked(facts, op) && role == ROLE_EARLY && !can_be_echoed(facts, op)
               ? "what is done twice leaves nothing behind"
               : NULL;
}

static const char *check_forks(const FunctionFacts *facts, const Op *op) {
    if (!op->site) return NULL;
    if (can_fork(facts, op->site) && role_of(facts, op->next) == ROLE_NONE)
        return "something runs ahead after a site that forks";
    EACH (loop, ranges_around(facts, op->site)) {
        if (!is_inside(op, loop) || !has_range(facts, loop) ||
            role_of(facts, loop->latch) != ROLE_EARLY ||
            (!loop->is_hb_for && !is_counted(facts, loop) && !is_walked(facts, loop)))
            return "a site gives away only ranges of the loops around it that have them";
    }
    return NULL;
}

// Adds the values that a task lacks because it goes on from `op` without waiting.
static void add_unknown(const FunctionFacts *facts, const Op *op, Bits *unknown) {
    const Loop *hb_for = hb_for_around(op);
    if (hb_for && op == hb_for->latch && has_range(facts, hb_for))
        bits_add_all(unknown, carried_values(facts, hb_for));
    const bool is_running = !hb_for && op->kind == OP_CALL &&
                            (is_promotable(facts, op->site) || role_of(facts, op) == ROLE_EARLY);
    if (is_running || role_of(facts, op) == ROLE_LATE) bits_add_all(unknown, changes_of(facts, op));
}

static Violation check_awaited(const FunctionFacts *facts) {
    const Ops ops = facts->graph->ops;
    Bits *awaited = NEW_ARRAY(Bits, ops.count);
    Bits after = {0};
    for (bool grew = true; grew;) {
        grew = false;
        EACH (op, ops) {
            const Role role = role_of(facts, op);
            if (role == ROLE_EARLY && bits_meet(uses_of(facts, op), awaited[op->number]))
                return (Violation){
                    op,
                    "no early operation uses what a late one or a running call has yet to produce"};
            bits_assign(&after, role == ROLE_NONE ? (Bits){0} : awaited[op->number]);
            if (overwritten_by(op)) bits_remove(&after, overwritten_by(op)->number);
            add_unknown(facts, op, &after);
            EACH (successor, op->successors) {
                if (!is_guess(facts, op) || successor == rejoin_of(facts, op))
                    grew = bits_add_all(&awaited[successor->number], after) || grew;
            }
        }
    }
    return (Violation){0};
}

Violation check_overlap(const FunctionFacts *facts) {
    static OpCheck *const checks[] = {check_late, check_replay, check_ahead, check_steps,
                                      check_forks};
    const Violation violation = check_awaited(facts);
    return violation.invariant ? violation : check_each(facts, checks, COUNT_OF(checks));
}
