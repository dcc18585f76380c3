#include "analysis/overtaking.h"

#include "analysis/loops.h"
#include "analysis/memory.h"
#include "analysis/pending.h"
#include "effects/resemblance.h"

// The operations that may run ahead from `start` on, while the place of `read` is the same one.
static Ops running_ahead_from(const FunctionFacts *facts, Op *start, const Access *read) {
    Ops open = {0};
    Ops early = {0};
    Bits seen = {0};
    PUSH(open, start);
    EACH (op, open) {
        if (bits_has(seen, op->number) || role_of(facts, op) == ROLE_NONE || is_renewed(op, read))
            continue;
        bits_add(&seen, op->number);
        if (role_of(facts, op) == ROLE_EARLY) PUSH(early, op);
        EACH (next, op->successors) PUSH(open, next);
    }
    return early;
}

// If so, the two were proved apart when the reader was let run ahead.
static bool runs_ahead_of(const FunctionFacts *facts, const Op *reader, const Access *read,
                          const Op *call) {
    const Ops early = running_ahead_from(facts, call->next, read);
    EACH (op, early) {
        if (op == reader) return true;
    }
    return false;
}

static const Access *write_over(const FunctionFacts *facts, const Op *op, const Op *reader,
                                const Access *read) {
    const Setting setting = setting_at(facts, op);
    const Drift drift = {.state = PATH_CHANGED};
    const Accesses *own = &effects_of(facts, op)->accesses;
    for (size_t i = 0; i < own->count; i++) {
        const Access *write = &own->items[i];
        if (!write->is_ordered &&
            (may_conflict(setting, read, drift, write) || may_reuse(setting, read, write)))
            return write;
    }
    const Accesses *called = &callee_effects_of(facts, op)->accesses;
    for (size_t i = 0; i < called->count; i++) {
        const Access *write = &called->items[i];
        if (write->is_ordered || !may_conflict(setting, read, drift, write)) continue;
        if (steers(facts, reader) &&
            !seem_to_touch(setting, read, drift, write, facts->steering->descents))
            continue;
        return runs_ahead_of(facts, reader, read, op) ? NULL : write;
    }
    return NULL;
}

Obstacle obstacle_after_loop(const FunctionFacts *facts, const Loop *loop) {
    if (!may_be_divided(facts, loop)) return (Obstacle){0};
    EACH (reader, facts->graph->ops) {
        if (!is_inside(reader, loop) || role_of(facts, reader) != ROLE_EARLY) continue;
        EACH (read, effects_of(facts, reader)->accesses) {
            // Its writes are to its own locals.
            if (read.kind != ACCESS_READ) continue;
            const Ops later = running_ahead_from(facts, loop->test->otherwise, &read);
            EACH (op, later) {
                const Access *write = write_over(facts, op, reader, &read);
                if (write) return obstacle_of_accesses(&read, write, op, false);
            }
        }
    }
    return (Obstacle){0};
}
