#include "analysis/lifetimes.h"

#include "analysis/memory.h"
#include "effects/pointers.h"

static bool is_held_at(const FunctionFacts *facts, const Op *stop, const Op *place) {
    const Symbol *local = place->target;
    const Symbols live = values_in(facts, live_at(facts, stop));
    const bool is_local = place->kind == OP_PLACE;
    if (is_local && !range_contains(local->scope, (Range){stop->offset, stop->offset}) &&
        !bits_has(live_at(facts, stop), local->number))
        return false;
    const Function *function = facts->graph->function;
    // Whatever is in memory, and not itself of the loop, may be in use too.
    ObjectSet held = facts->memory->escaped[stop->number];
    EACH (other, function->locals) {
        if (other->storage == STORAGE_RESIDENT) held |= object_of(other);
    }
    const ObjectSet made = is_local ? object_of(local) : objects_held_by(local);
    held |= ~function->activation->locals & ~(is_local || !is_single(made) ? 0 : made);
    EACH (value, live) held |= object_of(value) | objects_held_by(value);
    return !made || with_reached(function, held) & made;
}

bool outlives_replay(const FunctionFacts *facts, Bits sliced, const Op *place) {
    EACH (op, facts->graph->ops) {
        EACH (successor, op->successors) {
            if (bits_has(sliced, op->number) && !bits_has(sliced, successor->number) &&
                is_held_at(facts, successor, place))
                return true;
        }
    }
    return false;
}
