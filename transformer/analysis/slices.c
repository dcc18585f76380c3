#include "analysis/slices.h"

#include "support/arena.h"

// Memory may have changed by the time of the replay, so nothing that reads it is repeated.
bool is_repeatable(const FunctionFacts *facts, const Op *op) {
    const Effects *effects = effects_of(facts, op);
    return op->kind != OP_CALL && !takes_storage(op) && !effects->accesses.count &&
           !effects->traits;
}

typedef Bits LiveSet(const FunctionFacts *facts, const Op *op);
// Returns whether more became live.
typedef bool Slicer(const FunctionFacts *facts, const Op *op, OpSlice *slice);

static Bits live_after(const FunctionFacts *facts, const Op *op, LiveSet *live) {
    Bits after = {0};
    EACH (successor, op->successors) bits_add_all(&after, live(facts, successor));
    return after;
}

static bool slice_for_replay(const FunctionFacts *facts, const Op *op, OpSlice *slice) {
    const Bits changes = changes_of(facts, op);
    Bits live = live_after(facts, op, ends_step(facts, op) ? live_at : live_in_replay);
    const bool is_wanted = op->successors.count > 1 || bits_meet(changes, live);
    slice->runs_in_replay =
        role_of(facts, op) == ROLE_LATE || (is_wanted && is_repeatable(facts, op));
    if (slice->runs_in_replay) {
        step_back(facts, op, &live);
    } else {
        bits_assign(&slice->logged, changes);
        bits_keep_common(&slice->logged, live);
        bits_remove_all(&live, changes);
    }
    return bits_add_all(&slice->live_in_replay, live);
}

static bool slice_for_running_ahead(const FunctionFacts *facts, const Op *op, OpSlice *slice) {
    if (role_of(facts, op) == ROLE_LATE)
        return bits_add_all(&slice->live_ahead, live_ahead(facts, after_late(facts, op)));
    const Effects *effects = effects_of(facts, op);
    Bits live = live_after(facts, op, live_ahead);
    slice->runs_ahead = op->kind == OP_CALL || op->successors.count > 1 || effects->traits ||
                        writes_memory(effects->accesses) || !bits_empty(slice->logged) ||
                        bits_meet(changes_of(facts, op), live);
    if (slice->runs_ahead) step_back(facts, op, &live);
    return bits_add_all(&slice->live_ahead, live);
}

static void solve_backward(const FunctionFacts *facts, Slicer *update, OpSlice *found) {
    for (bool grew = true; grew;) {
        grew = false;
        for (size_t i = facts->graph->ops.count; i--;) {
            const Op *op = facts->graph->ops.items[i];
            if (role_of(facts, op) != ROLE_NONE) grew = update(facts, op, &found[i]) || grew;
        }
    }
}

const Slices *find_slices(const FunctionFacts *facts) {
    OpSlice *found = NEW_ARRAY(OpSlice, facts->graph->ops.count);
    Slices *slices = NEW(Slices);
    slices->ops = found;
    FunctionFacts so_far = *facts;
    so_far.slices = slices;
    solve_backward(&so_far, slice_for_replay, found);
    solve_backward(&so_far, slice_for_running_ahead, found);
    return slices;
}

const Slices *no_slices(const Graph *graph) {
    Slices *slices = NEW(Slices);
    slices->ops = NEW_ARRAY(OpSlice, graph->ops.count);
    return slices;
}
