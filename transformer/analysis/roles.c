#include "analysis/roles.h"

#include "analysis/iterations.h"
#include "support/arena.h"

// A late branch must rejoin within this many operations.
enum { MAX_LATE_REGION = 200 };

// An access that has not happened yet: a running call's, or a late operation's.
typedef struct {
    const Op *op;
    const Access *access;
} Pending;

typedef struct {
    Bits awaited; // values that are not known until the replay
    Bits pending[PATH_STATE_COUNT];
    bool is_reached;
} State;

typedef struct {
    const FunctionFacts *facts; // with the roles as they stand
    const Graph *graph;
    OpRole *found;
    LIST(Pending) accesses;
    size_t *first_access; // by operation
    State *states;        // on entry, by operation
    bool *is_stop;
    Origins *accumulated; // by loop
    Bits *carried;
    Obstacle dependence;
} Solver;

static const Accesses *delayed_accesses(const FunctionFacts *facts, const Op *op) {
    return op->kind == OP_CALL ? &callee_effects_of(facts, op)->accesses
                               : &effects_of(facts, op)->accesses;
}

static bool share_locals(const Access *a, const Access *b) {
    return a->origins & b->origins & ORIGIN_LOCALS;
}

static bool share_root(const Access *a, const Access *b) {
    return a->path.root && a->path.root == b->path.root;
}

// Whether two accesses to one place would have to keep their order, for all that the user promised.
static bool is_ordered(const FunctionFacts *facts, Pending earlier, const Op *op,
                       const Access *access, bool is_callees) {
    const Access *first = earlier.access;
    if (!first->is_write && !access->is_write) return false;
    if (earlier.op->kind == OP_CALL) {
        if (is_callees) return false;
        if (!steers(facts, op) || access->is_write || share_locals(first, access)) return true;
        return !first->is_assumed && first->field && access->field && share_root(first, access);
    }
    if (share_locals(first, access) || share_root(first, access) || !first->is_write) return true;
    // Unknown code is not taken to look into a node that was only just allocated.
    return !is_callees || !access->is_assumed || !(first->origins & ORIGIN_FRESH);
}

static bool collides(const Solver *solver, const State *state, const Op *op, bool is_callees) {
    const FunctionFacts *facts = solver->facts;
    const Accesses accesses =
        is_callees ? callee_effects_of(facts, op)->accesses : effects_of(facts, op)->accesses;
    for (PathState moved = PATH_UNCHANGED; accesses.count && moved < PATH_STATE_COUNT; moved++) {
        EACH (earlier, solver->accesses) {
            if (!bits_has(state->pending[moved], earlier_index)) continue;
            EACH (access, accesses) {
                if (is_ordered(facts, earlier, op, &access, is_callees) &&
                    may_touch_same(earlier.access, moved, &access, facts->steering->descents)) {
                    return true;
                }
            }
        }
    }
    return false;
}

static bool touches(Accesses accesses, Origins origins) {
    EACH (access, accesses) {
        if (access.origins & origins && !(access.is_assumed && access.is_deep)) return true;
    }
    return false;
}

static bool writes_beyond_locals(const FunctionFacts *facts, const Op *op) {
    EACH (access, effects_of(facts, op)->accesses) {
        if (access.is_write &&
            (access.origins & ORIGIN_OBJECTS & ~ORIGIN_LOCALS || !access.origins))
            return true;
    }
    return false;
}

static bool is_single_store(const FunctionFacts *facts, const Op *op) {
    size_t writes = 0;
    EACH (access, effects_of(facts, op)->accesses) writes += access.is_write;
    return op->kind == OP_DO && without_parentheses(op->node)->kind == NODE_ASSIGNMENT &&
           writes == 1;
}

static const char *awaited_name(const Solver *solver, const State *state, const Op *op) {
    const FunctionFacts *facts = solver->facts;
    const Symbols used = values_in(facts, uses_of(facts, op));
    EACH (value, used) {
        if (bits_has(state->awaited, value->number) && !value->is_temporary)
            return format("'%s', which waits for ", value->name);
    }
    return "";
}

static const char *earlier_work(const Op *op) {
    return hb_for_around(op) ? "earlier iterations" : "an earlier call's result";
}

static const char *call_obstacle(const Solver *solver, const State *state, const Op *call) {
    const FunctionFacts *facts = solver->facts;
    if (bits_meet(uses_of(facts, call), state->awaited)) {
        return format("this call's arguments need %s%s", awaited_name(solver, state, call),
                      earlier_work(call));
    }
    if (collides(solver, state, call, false))
        return "this call's arguments read what is written before it";
    if (collides(solver, state, call, true))
        return "this call touches memory that the code before it uses";
    const Loop *hb_for = hb_for_around(call);
    const Origins accumulated = hb_for ? solver->accumulated[hb_for->number] : 0;
    if (touches(effects_of(facts, call)->accesses, accumulated) ||
        touches(callee_effects_of(facts, call)->accesses, accumulated)) {
        return "this call uses a local that other iterations write";
    }
    return NULL;
}

// Null if the operation can wait until the calls after it have finished.
static const char *why_not_late(const FunctionFacts *facts, const Op *op, bool stores_result) {
    if (op->kind == OP_PLACE) return "this array's length needs an earlier result";
    if (effects_of(facts, op)->traits & EFFECT_UNSEEN)
        return "this has side effects, or calls a function that hbgen cannot see into";
    if (writes_beyond_locals(facts, op) && !(stores_result && is_single_store(facts, op)))
        return "this writes to memory";
    return NULL;
}

static bool find_late_region(const Solver *solver, Op *branch, const Op *rejoin, Ops *region) {
    Bits inside = {0};
    region->count = 0;
    PUSH(*region, branch);
    bits_add(&inside, branch->number);
    EACH (op, *region) {
        if (op->kind == OP_CALL || op->site || solver->is_stop[op->number] ||
            why_not_late(solver->facts, op, true) || region->count > MAX_LATE_REGION) {
            return false;
        }
        EACH (successor, op->successors) {
            if (successor == rejoin || bits_has(inside, successor->number)) continue;
            bits_add(&inside, successor->number);
            PUSH(*region, successor);
        }
    }
    EACH (op, *region) {
        EACH (before, op->predecessors) {
            if (op != branch && !bits_has(inside, before->number)) return false;
        }
    }
    return true;
}

// A branch on an awaited value can be skipped if its arms meet again before the next call.
static bool find_rejoin(const Solver *solver, Op *branch, Ops *region) {
    const Ops ops = solver->graph->ops;
    for (size_t i = branch->number + 1; i < ops.count && i < branch->number + MAX_LATE_REGION;
         i++) {
        if (ops.items[i]->predecessors.count > 1 &&
            find_late_region(solver, branch, ops.items[i], region)) {
            solver->found[branch->number].rejoin = ops.items[i];
            return true;
        }
    }
    return false;
}

static void move_paths(const Solver *solver, State *state, const Op *op) {
    const FunctionFacts *facts = solver->facts;
    const Symbols changed = values_in(facts, changes_of(facts, op));
    EACH (variable, changed) {
        const PathState now =
            bits_has(advances_of(facts, op), variable->number) ? PATH_ADVANCED : PATH_CHANGED;
        EACH (pending, solver->accesses) {
            // A loop's local gets new storage each time, which nothing pending can touch.
            const bool is_renewed =
                op->kind == OP_PLACE &&
                (pending.access->origins & ORIGIN_OBJECTS) == variable->own_origin;
            if (!is_renewed &&
                (op->kind == OP_PLACE || !path_mentions(pending.access->path, variable)))
                continue;
            for (PathState was = PATH_UNCHANGED; was < (is_renewed ? PATH_STATE_COUNT : now);
                 was++) {
                if (!bits_has(state->pending[was], pending_index)) continue;
                bits_remove(&state->pending[was], pending_index);
                if (!is_renewed) bits_add(&state->pending[now], pending_index);
            }
        }
    }
}

static void delay(const Solver *solver, State *state, const Op *op) {
    const FunctionFacts *facts = solver->facts;
    for (size_t i = 0; i < delayed_accesses(facts, op)->count; i++) {
        bits_add(&state->pending[PATH_UNCHANGED], solver->first_access[op->number] + i);
    }
    bits_add_all(&state->awaited, changes_of(facts, op));
    move_paths(solver, state, op);
}

static void run_early(const Solver *solver, State *state, const Op *op) {
    if (overwritten_by(op)) bits_remove(&state->awaited, overwritten_by(op)->number);
    move_paths(solver, state, op);
    if (op->kind != OP_LATCH || op->loop != hb_for_around(op)) return;
    bits_add_all(&state->awaited, solver->carried[op->loop->number]);
    EACH (pending, solver->accesses) {
        // No iteration writes what another one reads.
        for (PathState moved = PATH_UNCHANGED;
             !pending.access->is_write && moved < PATH_STATE_COUNT; moved++) {
            bits_remove(&state->pending[moved], pending_index);
        }
    }
}

static bool merge(State *into, const State *from) {
    bool grew = !into->is_reached;
    into->is_reached = true;
    grew = bits_add_all(&into->awaited, from->awaited) || grew;
    for (PathState moved = PATH_UNCHANGED; moved < PATH_STATE_COUNT; moved++) {
        grew = bits_add_all(&into->pending[moved], from->pending[moved]) || grew;
    }
    return grew;
}

// Sets the role of an operation that is no call; returns why running ahead stops there, or null.
static const char *judge(const Solver *solver, const State *state, Op *op) {
    const FunctionFacts *facts = solver->facts;
    const Loop *hb_for = hb_for_around(op);
    const bool is_free = hb_for && is_in_body(op, hb_for);
    const bool is_awaiting = bits_meet(uses_of(facts, op), state->awaited);
    const bool must_wait =
        is_awaiting || role_of(facts, op) == ROLE_LATE || collides(solver, state, op, false) ||
        (hb_for && touches(effects_of(facts, op)->accesses, solver->accumulated[hb_for->number]));
    if (must_wait || !is_free) {
        const char *obstacle =
            op->kind == OP_PLACE && !must_wait ? NULL : why_not_late(facts, op, is_awaiting);
        if (obstacle) return obstacle;
    }
    if (hb_for && !is_free && writes_memory(effects_of(facts, op)->accesses))
        return "the loop's header writes to memory";
    solver->found[op->number].role = must_wait ? ROLE_LATE : ROLE_EARLY;
    Ops region = {0};
    if (must_wait && op->successors.count > 1 && !find_rejoin(solver, op, &region)) {
        return is_awaiting
                   ? format("whether the later code runs depends on %s%s",
                            awaited_name(solver, state, op), earlier_work(op))
                   : "whether the later code runs depends on memory that is written before it";
    }
    return NULL;
}

static void stop_at(Solver *solver, Op *op, const char *obstacle) {
    solver->is_stop[op->number] = true;
    solver->found[op->number].obstacle = obstacle;
    if (hb_for_around(op) && !solver->dependence.op) solver->dependence = (Obstacle){op, obstacle};
}

static bool starts_running_ahead(const Solver *solver, const Op *op) {
    const Loop *hb_for = hb_for_around(op);
    if (hb_for) return op == hb_for->latch;
    return op->kind == OP_CALL && solver->graph->function->cycle->mode != MODE_LOOPS;
}

static void pass(const Solver *solver, Op *op, State *out) {
    const FunctionFacts *facts = solver->facts;
    Ops region = {0};
    const bool is_running_call = op->kind == OP_CALL && !hb_for_around(op);
    if (!is_running_call && role_of(facts, op) != ROLE_LATE) {
        run_early(solver, out, op);
    } else if (op->successors.count > 1) {
        find_late_region(solver, op, rejoin_of(facts, op), &region);
        EACH (inner, region) {
            solver->found[inner->number].role = ROLE_LATE;
            solver->found[inner->number].rejoin = rejoin_of(facts, op);
            delay(solver, out, inner);
        }
    } else {
        delay(solver, out, op);
    }
}

typedef enum { SWEEP_SETTLED, SWEEP_GREW, SWEEP_STOPPED } Sweep;

static Sweep visit(Solver *solver, Op *op) {
    const FunctionFacts *facts = solver->facts;
    const State *in = &solver->states[op->number];
    const bool is_entered = in->is_reached && !solver->is_stop[op->number];
    if (!is_entered && !starts_running_ahead(solver, op)) return SWEEP_SETTLED;
    if (is_entered && !(rejoin_of(facts, op) && op->successors.count == 1)) {
        const char *obstacle =
            op->kind == OP_CALL ? call_obstacle(solver, in, op) : judge(solver, in, op);
        if (obstacle) {
            stop_at(solver, op, obstacle);
            return SWEEP_STOPPED;
        }
        if (op->kind == OP_CALL) solver->found[op->number].role = ROLE_EARLY;
    }
    State out = {0};
    if (is_entered) merge(&out, in);
    pass(solver, op, &out);
    bool grew = false;
    EACH (successor, op->successors) {
        grew = merge(&solver->states[(role_of(facts, op) == ROLE_LATE ? after_late(facts, op)
                                                                      : successor)
                                         ->number],
                     &out) ||
               grew;
    }
    return grew ? SWEEP_GREW : SWEEP_SETTLED;
}

// A new stop cuts off what flowed through it, so the search then starts afresh.
static void solve(Solver *solver) {
    const Ops ops = solver->graph->ops;
    for (Sweep sweep = SWEEP_STOPPED; sweep != SWEEP_SETTLED && !solver->dependence.op;) {
        if (sweep == SWEEP_STOPPED) {
            solver->states = NEW_ARRAY(State, ops.count);
            EACH (op, ops) {
                solver->found[op->number].role = ROLE_NONE;
                solver->found[op->number].rejoin = NULL;
            }
        }
        sweep = SWEEP_SETTLED;
        EACH (op, ops) {
            const Sweep result = visit(solver, op);
            if (result > sweep) sweep = result;
            // Without loops nothing has flowed through the new stop yet.
            if (result == SWEEP_STOPPED && role_of(solver->facts, op) != ROLE_NONE) break;
            if (result == SWEEP_STOPPED) visit(solver, op);
        }
    }
}

// Running ahead is pointless once it can reach no further call.
static void trim(const Solver *solver) {
    const FunctionFacts *facts = solver->facts;
    const Ops ops = solver->graph->ops;
    Bits useful = {0};
    Ops found = {0};
    EACH (op, ops) {
        if (role_of(facts, op) == ROLE_NONE || (op->kind != OP_CALL && !hb_for_around(op)))
            continue;
        bits_add(&useful, op->number);
        PUSH(found, op);
    }
    EACH (op, found) {
        EACH (before, op->predecessors) {
            if (role_of(facts, before) == ROLE_NONE || bits_has(useful, before->number)) continue;
            bits_add(&useful, before->number);
            PUSH(found, before);
        }
    }
    EACH (op, ops) {
        const bool is_in_skipped_branch =
            rejoin_of(facts, op) && bits_has(useful, rejoin_of(facts, op)->number);
        if (!bits_has(useful, op->number) && !is_in_skipped_branch)
            solver->found[op->number].role = ROLE_NONE;
    }
}

static bool is_held_at(const FunctionFacts *facts, const Op *stop, const Symbol *local) {
    const Symbols live = values_in(facts, live_at(facts, stop));
    if (!range_contains(local->scope, (Range){stop->offset, stop->offset}) &&
        !bits_has(live_at(facts, stop), local->number))
        return false;
    EACH (value, live) {
        if (value == local || (value->points_into | value->reaches) & local->own_origin)
            return true;
    }
    return false;
}

// Storage that a loop's local gets while running ahead ends with the replay.
static bool stop_outliving_storage(Solver *solver) {
    const FunctionFacts *facts = solver->facts;
    EACH (place, solver->graph->ops) {
        if (place->kind != OP_PLACE || role_of(facts, place) == ROLE_NONE || hb_for_around(place))
            continue;
        EACH (op, solver->graph->ops) {
            EACH (successor, op->successors) {
                if (role_of(facts, op) != ROLE_NONE && role_of(facts, successor) == ROLE_NONE &&
                    is_held_at(facts, successor, place->target)) {
                    stop_at(solver, place,
                            format("'%s' is still in use where the calls must have finished",
                                   place->target->name));
                    return true;
                }
            }
        }
    }
    return false;
}

static const char *fixed_obstacle(const FunctionFacts *facts, const Op *op) {
    if (op->kind == OP_SYNC) return "HB_SYNC waits for the calls before it";
    if (op->kind == OP_JUMP) return "a computed goto lies between the calls";
    if (op->kind == OP_ALLOCA || op->kind == OP_OPEN_LOCALS) return "alloca lies between the calls";
    if (op->is_address_taken) return "a computed goto can jump here";
    EACH (local, effects_of(facts, op)->uses) {
        if (local->storage == STORAGE_ADDRESSED)
            return format("'%s' has its address taken between the calls", local->name);
    }
    return NULL;
}

static void place_fixed_stops(Solver *solver) {
    const FunctionFacts *facts = solver->facts;
    EACH (op, solver->graph->ops) {
        const Loop *hb_for = hb_for_around(op);
        if (!hb_for && !leads_to_call(facts, op)) {
            solver->is_stop[op->number] = true;
        } else if (fixed_obstacle(facts, op) && !(hb_for && op->kind == OP_SYNC)) {
            stop_at(solver, op, fixed_obstacle(facts, op));
        }
        EACH (successor, op->successors) {
            if (hb_for == hb_for_around(successor)) continue;
            Op *edge = hb_for ? successor : op;
            solver->is_stop[edge->number] = true;
            if (!hb_for)
                solver->found[edge->number].obstacle = "an HB_FOR waits for the calls before it";
        }
    }
}

const Roles *find_roles(const FunctionFacts *facts) {
    const Graph *graph = facts->graph;
    OpRole *found = NEW_ARRAY(OpRole, graph->ops.count);
    Roles *roles = NEW(Roles);
    roles->ops = found;
    FunctionFacts so_far = *facts;
    so_far.roles = roles;
    Solver solver = {.facts = &so_far,
                     .graph = graph,
                     .found = found,
                     .first_access = NEW_ARRAY(size_t, graph->ops.count),
                     .is_stop = NEW_ARRAY(bool, graph->ops.count),
                     .accumulated = NEW_ARRAY(Origins, graph->loops.count + 1),
                     .carried = NEW_ARRAY(Bits, graph->loops.count + 1)};
    EACH (loop, graph->loops) {
        if (!loop->is_hb_for) continue;
        solver.accumulated[loop->number] = accumulated_locals(facts, loop);
        solver.carried[loop->number] = carried_values(facts, loop);
    }
    EACH (op, graph->ops) {
        solver.first_access[op->number] = solver.accesses.count;
        const Accesses *accesses = delayed_accesses(facts, op);
        for (size_t i = 0; i < accesses->count; i++)
            PUSH(solver.accesses, (Pending){op, &accesses->items[i]});
    }
    place_fixed_stops(&solver);
    do {
        solve(&solver);
        trim(&solver);
    } while (!solver.dependence.op && stop_outliving_storage(&solver));
    roles->dependence = solver.dependence;
    return roles;
}

const Roles *no_roles(const Graph *graph) {
    Roles *roles = NEW(Roles);
    roles->ops = NEW_ARRAY(OpRole, graph->ops.count);
    return roles;
}
