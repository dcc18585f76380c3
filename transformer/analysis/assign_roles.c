#include "analysis/assign_roles.h"

#include "analysis/iterations.h"
#include "analysis/lifetimes.h"
#include "analysis/outcomes.h"
#include "analysis/overtaking.h"
#include "analysis/pending.h"
#include "analysis/siblings.h"
#include "analysis/steps.h"
#include "support/arena.h"

// A late branch must rejoin within this many operations.
enum { MAX_LATE_REGION = 200, MAX_ROUNDS_TRIED = 4 };

typedef struct {
    Bits awaited; // values that are not known until the replay
    Bits running; // the sites of calls that may not have returned
    Pending pending;
    Outcomes outcomes;     // only where there are steps
    const Op *late_effect; // a shared effect that waits for the replay, as all later ones then must
    Bits stale;            // values that may not have been set since the last call
    bool is_guessed;       // the serial program may not come here
    bool is_reached;
} State;

typedef struct {
    const FunctionFacts *facts; // with the roles as they stand
    const Graph *graph;
    OpRole *found;
    Ledger *ledger;
    Siblings *siblings;
    State *states; // on entry, by operation
    bool *is_stop;
    Accesses *accumulating; // by loop
    Bits *carried;
    Obstacle dependence;
    bool has_steps;
    Bits risks;   // what must not be done on a guess
    Bits checked; // in this solution or an earlier one
} Solver;

static Obstacle plain(const char *reason, const char *way_out) {
    return (Obstacle){reason, format("%s; or else use HB_ITERATIVE", way_out),
                      .kind = OBSTACLE_PLAIN};
}

static const char if_order_is_free[] =
    "if it does not have to stand between the calls, move it before the first or after the last";

static const char not_just_a_result[] = "this test has to wait, and not just for a call's result";

// The write to a local that other iterations of the HB_FOR may make, and that `op` may meet.
static const Access *accumulation_met(const Solver *solver, const Op *op) {
    const Loop *hb_for = hb_for_around(op);
    if (!hb_for || !solver->accumulating[hb_for->number].count) return NULL;
    const Accesses *writes = &solver->accumulating[hb_for->number];
    const Accesses accesses = all_accesses_of(solver->facts, op);
    for (size_t i = 0; i < writes->count; i++) {
        EACH (access, accesses) {
            if (may_touch(setting_at(solver->facts, hb_for->latch), &writes->items[i],
                          (Drift){.state = PATH_CHANGED}, &access))
                return &writes->items[i];
        }
    }
    return NULL;
}

static Obstacle accumulation_obstacle(const Solver *solver, const Op *op) {
    const Access *write = accumulation_met(solver, op);
    const char *name = "a local";
    if (!write) return (Obstacle){0};
    EACH (local, solver->graph->function->locals) {
        if (object_of(local) & write->regions.own) name = format("'%s'", local->name);
    }
    return (Obstacle){format("this call may use %s, which other iterations may write", name),
                      "let the call return a value and accumulate that, or use a plain 'for'; if "
                      "you are sure that no two iterations touch one place in any local, use "
                      "HB_PARALLEL_UNCHECKED",
                      .kind = OBSTACLE_UNPROVED};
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

static Obstacle sibling_obstacle(const Solver *solver, const State *state, const Op *call) {
    Obstacle found = {0};
    EACH (site, solver->graph->sites) {
        if (!bits_has(state->running, site->number)) continue;
        const Obstacle conflict = conflict_between(solver->siblings, site, call->site);
        if (conflict.reason && conflict.kind == OBSTACLE_CONFLICT) return conflict;
        if (!found.reason) found = conflict;
    }
    return found;
}

static Obstacle effect_obstacle(const Solver *solver, const State *state, const Op *op) {
    const Traits traits =
        effects_of(solver->facts, op)->traits | callee_effects_of(solver->facts, op)->traits;
    if (!state->late_effect || !(traits & (EFFECT_ORDERED | EFFECT_ENDS))) return (Obstacle){0};
    return plain(format("the shared effect on line %u needs %s, and must come before those here",
                        state->late_effect->location.line, earlier_work(op)),
                 "keep the value in a local, and use it after the last call, if its place in the "
                 "order does not matter");
}

static Obstacle call_obstacle(const Solver *solver, const State *state, const Op *call) {
    if (bits_meet(uses_of(solver->facts, call), state->awaited)) {
        return plain(format("this call's arguments need %s%s", awaited_name(solver, state, call),
                            earlier_work(call)),
                     "compute them without that, if they can be");
    }
    Obstacle obstacle = sibling_obstacle(solver, state, call);
    if (!obstacle.reason) obstacle = effect_obstacle(solver, state, call);
    if (!obstacle.reason) obstacle = collision_of_op(solver->ledger, &state->pending, call);
    if (!obstacle.reason) obstacle = collision_of_callee(solver->ledger, &state->pending, call);
    return obstacle.reason ? obstacle : accumulation_obstacle(solver, call);
}

// Why an operation between two calls can neither run ahead of the first nor wait for the second.
static Obstacle why_it_stays(const FunctionFacts *facts, const Op *op) {
    if (!(effects_of(facts, op)->traits & EFFECT_UNSEEN)) return (Obstacle){0};
    Obstacle obstacle =
        plain("this has side effects, or calls a function that hbgen cannot see into",
              "if only such statements use what it changes, put HB_ORDERED before each of them; "
              "if it does not have to stand between the calls, move it before the first or "
              "after the last");
    obstacle.is_for_want_of_proof = true;
    return obstacle;
}

static Obstacle why_not_late(const FunctionFacts *facts, const Op *op) {
    if (op->kind == OP_PLACE || op->kind == OP_ALLOCA)
        return plain("this array's length needs an earlier result", "give it a fixed length");
    const Traits traits = effects_of(facts, op)->traits;
    if (traits & (hb_for_around(op) ? WORKSPACE_TRAITS : EFFECT_CHANGES_WORKSPACE)) {
        return plain(format("this use of the workspace has to wait for %s", earlier_work(op)),
                     "let each move and its undoing stand in a statement of its own, which needs "
                     "no result");
    }
    EACH (access, effects_of(facts, op)->accesses) {
        if (access.is_ordered)
            return plain("this shared effect needs both its turn and an earlier result",
                         if_order_is_free);
    }
    Obstacle obstacle = why_it_stays(facts, op);
    if (obstacle.reason || !(effects_of(facts, op)->traits & EFFECT_ENDS)) return obstacle;
    obstacle = plain("this may end the program, before the later calls are made", if_order_is_free);
    obstacle.kind = OBSTACLE_UNPROVED;
    return obstacle;
}

static bool find_late_region(const Solver *solver, Op *branch, const Op *rejoin, Ops *region) {
    Bits inside = {0};
    region->count = 0;
    PUSH(*region, branch);
    bits_add(&inside, branch->number);
    EACH (op, *region) {
        if (op->kind == OP_CALL || op->site || solver->is_stop[op->number] ||
            why_not_late(solver->facts, op).reason || region->count > MAX_LATE_REGION) {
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

static void delay(const Solver *solver, State *state, const Op *op, bool is_outcome) {
    if (solver->has_steps)
        pass_outcomes(solver->facts, solver->ledger, &state->outcomes, op, is_outcome);
    put_off(solver->ledger, &state->pending, op);
    if (op->kind == OP_CALL) bits_add(&state->running, op->site->number);
    // Between two steps, the replay has its own place in the serial order.
    if (op->kind != OP_CALL && effects_of(solver->facts, op)->traits & EFFECT_ORDERED &&
        (!solver->has_steps || hb_for_around(op)))
        state->late_effect = op;
    for (size_t i = 0; op->kind == OP_CALL && i < solver->facts->dataflow->values.count; i++)
        bits_add(&state->stale, i);
    bits_add_all(&state->stale, changes_of(solver->facts, op));
    state->is_guessed = state->is_guessed || is_guess(solver->facts, op) || may_set_flag(op);
    bits_add_all(&state->awaited, changes_of(solver->facts, op));
    move_paths(solver->ledger, &state->pending, op);
}

static void run_early(const Solver *solver, State *state, const Op *op) {
    bits_remove_all(&state->awaited, overwrites_of(solver->facts, op));
    bits_remove_all(&state->stale, overwrites_of(solver->facts, op));
    state->is_guessed =
        state->is_guessed || (op->successors.count > 1 && may_see_a_hit(solver->facts, op));
    if (solver->has_steps)
        pass_outcomes(solver->facts, solver->ledger, &state->outcomes, op, false);
    // The replay reads it all again, by when later calls have begun.
    if (bits_has(solver->checked, op->number) && !guards_every_trip(solver->facts, op))
        put_off(solver->ledger, &state->pending, op);
    move_paths(solver->ledger, &state->pending, op);
    if (op->kind != OP_LATCH || op->loop != hb_for_around(op)) return;
    bits_add_all(&state->awaited, solver->carried[op->loop->number]);
    end_iteration(solver->ledger, &state->pending);
}

static bool merge(State *into, const State *from) {
    bool grew = !into->is_reached || (from->late_effect && !into->late_effect) ||
                from->is_guessed > into->is_guessed;
    into->is_guessed = into->is_guessed || from->is_guessed;
    grew = bits_add_all(&into->stale, from->stale) || grew;
    if (!into->late_effect) into->late_effect = from->late_effect;
    into->is_reached = true;
    grew = bits_add_all(&into->awaited, from->awaited) || grew;
    grew = bits_add_all(&into->running, from->running) || grew;
    grew = merge_outcomes(&into->outcomes, &from->outcomes) || grew;
    return merge_pending(&into->pending, &from->pending) || grew;
}

static Obstacle step_obstacle(const Solver *solver, const State *state, const Op *op) {
    if (bits_has(solver->checked, op->number) && !can_be_echoed(solver->facts, op)) {
        return plain("this comes between a call and the use of its result, and has effects "
                     "outside the workspace",
                     "use the result first");
    }
    if (!state->is_guessed) return (Obstacle){0};
    if (!leaves_no_trace(solver->facts, op, state->stale)) {
        return plain("this writes to memory, and the serial program may not come here",
                     "let the call make the write, or give each iteration a local of its own");
    }
    if (!bits_has(solver->risks, op->number)) return (Obstacle){0};
    Obstacle obstacle =
        plain("this may be unsafe where the serial program does not come here", if_order_is_free);
    obstacle.kind = OBSTACLE_UNPROVED;
    return obstacle;
}

static Obstacle guess_or_stop(const Solver *solver, const State *state, const Op *branch,
                              Obstacle cause) {
    const FunctionFacts *facts = solver->facts;
    const Mode mode = solver->graph->function->cycle->mode;
    const Op *arm = hb_for_around(branch) || mode == MODE_LOOPS ? NULL : guess_at(facts, branch);
    if (arm && mode == MODE_SEARCH && solver->has_steps) {
        if (!needs_outcome(facts, solver->ledger, &state->outcomes, branch)) {
            Obstacle unguessed =
                plain(not_just_a_result, "test the result by itself, and the rest afterwards");
            unguessed.kind = OBSTACLE_UNPROVED;
            return cause.reason ? cause : unguessed;
        }
        solver->found[branch->number].rejoin = arm;
        solver->found[branch->number].is_guess = true;
        return (Obstacle){0};
    }
    Obstacle obstacle =
        plain(format("whether the later code runs depends on %s%s",
                     awaited_name(solver, state, branch), earlier_work(branch)),
              arm && mode == MODE_PARALLEL
                  ? "if a later call is safe to start and to abandon, put HB_SEARCH in place of "
                    "HB_PARALLEL"
                  : "if the later calls are safe to make either way, make them first and choose "
                    "afterwards");
    return cause.reason ? cause : obstacle;
}

// Sets the role of an operation that is no call; returns why running ahead stops there, if it does.
static Obstacle judge(const Solver *solver, const State *state, Op *op) {
    const FunctionFacts *facts = solver->facts;
    const Loop *hb_for = hb_for_around(op);
    const bool is_free = hb_for && is_in_body(op, hb_for);
    const bool is_awaiting = bits_meet(uses_of(facts, op), state->awaited);
    Obstacle obstacle = is_free ? (Obstacle){0} : why_it_stays(facts, op);
    if (obstacle.reason) return obstacle;
    if (hb_for && !is_free && writes_memory(effects_of(facts, op)->accesses))
        return plain("the loop's header writes to memory", "use a plain 'for'");
    // What makes it wait, other than a value, is the better thing to tell of if it cannot.
    Obstacle cause = {0};
    if (!is_awaiting) cause = collision_of_op(solver->ledger, &state->pending, op);
    if (!is_awaiting && !cause.reason) cause = effect_obstacle(solver, state, op);
    if (!is_awaiting && !cause.reason) cause = accumulation_obstacle(solver, op);
    if (!is_awaiting && !cause.reason && !hb_for) cause = step_obstacle(solver, state, op);
    const bool must_wait = is_awaiting || cause.reason || role_of(facts, op) == ROLE_LATE;
    if (must_wait) obstacle = why_not_late(facts, op);
    if (obstacle.reason) return cause.reason ? cause : obstacle;
    solver->found[op->number].role = must_wait ? ROLE_LATE : ROLE_EARLY;
    if (cause.reason) solver->found[op->number].delay = cause;
    Ops region = {0};
    if (!must_wait || op->successors.count < 2 || is_guess(facts, op) ||
        find_rejoin(solver, op, &region))
        return (Obstacle){0};
    return guess_or_stop(solver, state, op, cause);
}

// Where a value is awaited only because of an order in memory, that order is the real obstacle.
static Obstacle root_cause(const Solver *solver, const Op *op, Obstacle obstacle) {
    const FunctionFacts *facts = solver->facts;
    Bits needed = {0};
    bits_add_all(&needed, uses_of(facts, op));
    bits_keep_common(&needed, solver->states[op->number].awaited);
    Obstacle cause = {0};
    for (bool grew = obstacle.kind == OBSTACLE_PLAIN || obstacle.reason == not_just_a_result;
         grew;) {
        grew = false;
        EACH (other, solver->graph->ops) {
            const bool is_call = other->kind == OP_CALL;
            if (!bits_meet(changes_of(facts, other), needed) ||
                (!is_call && role_of(facts, other) != ROLE_LATE))
                continue;
            if (is_call) return obstacle;
            if (!cause.reason) cause = solver->found[other->number].delay;
            grew = bits_add_all(&needed, uses_of(facts, other)) || grew;
        }
    }
    return cause.reason ? cause : obstacle;
}

static void stop_at(Solver *solver, const Op *op, Obstacle obstacle) {
    obstacle.op = op;
    if (!obstacle.where.line)
        obstacle.where = location_of(solver->graph->function->cycle->unit, op->offset);
    solver->is_stop[op->number] = true;
    solver->found[op->number].obstacle = obstacle;
    if (hb_for_around(op) && !solver->dependence.op) solver->dependence = obstacle;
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
        return;
    }
    const bool is_outcome =
        solver->has_steps &&
        (is_running_call || needs_outcome(facts, solver->ledger, &out->outcomes, op));
    if (op->successors.count < 2 || is_guess(facts, op)) {
        delay(solver, out, op, is_outcome);
        return;
    }
    find_late_region(solver, op, rejoin_of(facts, op), &region);
    EACH (inner, region) {
        solver->found[inner->number].role = ROLE_LATE;
        solver->found[inner->number].rejoin = rejoin_of(facts, op);
        delay(solver, out, inner, is_outcome);
    }
}

typedef enum { SWEEP_SETTLED, SWEEP_GREW, SWEEP_STOPPED } Sweep;

static Sweep visit(Solver *solver, Op *op) {
    const FunctionFacts *facts = solver->facts;
    const State *in = &solver->states[op->number];
    const bool is_entered = in->is_reached && !solver->is_stop[op->number];
    if (!is_entered && !starts_running_ahead(solver, op)) return SWEEP_SETTLED;
    if (is_entered && !(rejoin_of(facts, op) && op->successors.count == 1)) {
        const Obstacle obstacle =
            op->kind == OP_CALL ? call_obstacle(solver, in, op) : judge(solver, in, op);
        if (obstacle.reason) {
            stop_at(solver, op, root_cause(solver, op, obstacle));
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
                solver->found[op->number].is_guess = false;
                solver->found[op->number].delay = (Obstacle){0};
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
        const bool is_worth_it = op->kind == OP_CALL || hb_for_around(op) ||
                                 (is_side_call(facts, op) && role_of(facts, op) == ROLE_EARLY);
        if (role_of(facts, op) == ROLE_NONE || !is_worth_it) continue;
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
        const bool is_idle_guess = is_guess(facts, op) && !is_in_skipped_branch;
        if ((bits_has(useful, op->number) && !is_idle_guess) || is_in_skipped_branch) continue;
        solver->found[op->number].role = ROLE_NONE;
        solver->found[op->number].is_guess = false;
    }
}

// Storage that a loop's local or an alloca gets while running ahead ends with the replay.
// That of steps is kept.
static bool stop_outliving_storage(Solver *solver) {
    const FunctionFacts *facts = solver->facts;
    Bits sliced = {0};
    EACH (op, solver->graph->ops) {
        if (role_of(facts, op) != ROLE_NONE) bits_add(&sliced, op->number);
    }
    EACH (place, solver->graph->ops) {
        const bool is_alloca = place->kind == OP_ALLOCA;
        if ((!is_alloca && (place->kind != OP_PLACE || hb_for_around(place))) ||
            solver->has_steps || role_of(facts, place) == ROLE_NONE ||
            !outlives_replay(facts, sliced, place))
            continue;
        const char *name = is_alloca ? "what alloca gives" : format("'%s'", place->target->name);
        stop_at(solver, place,
                plain(format("%s is still in use where the calls must have finished", name),
                      is_alloca ? "call it before the first call"
                                : "finish with it inside the iteration"));
        return true;
    }
    return false;
}

static bool stop_overtaking(Solver *solver) {
    EACH (loop, solver->graph->loops) {
        const Obstacle obstacle = obstacle_after_loop(solver->facts, loop);
        if (!obstacle.reason) continue;
        stop_at(solver, loop->test->otherwise, obstacle);
        return true;
    }
    return false;
}

static const char *fixed_obstacle(const FunctionFacts *facts, const Op *op) {
    if (op->kind == OP_SYNC) return "HB_SYNC waits for the calls before it";
    if (op->kind == OP_JUMP) return "a computed goto lies between the calls";
    if (op->kind == OP_OPEN_LOCALS) return "alloca lies between the calls";
    if (op->kind == OP_ALLOCA && hb_for_around(op)) return "alloca lies between the calls";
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
            stop_at(solver, op, plain(fixed_obstacle(facts, op), if_order_is_free));
        }
        EACH (successor, op->successors) {
            if (hb_for == hb_for_around(successor)) continue;
            Op *edge = hb_for ? successor : op;
            solver->is_stop[edge->number] = true;
            if (!hb_for)
                stop_at(solver, edge,
                        plain("an HB_FOR waits for the calls before it", if_order_is_free));
        }
    }
}

// The early stops wait for the calls before them, although they need not.
static const Roles *solve_as(const FunctionFacts *facts, Siblings *siblings, Ops early_stops,
                             bool has_steps) {
    const Graph *graph = facts->graph;
    OpRole *found = NEW_ARRAY(OpRole, graph->ops.count);
    Roles *roles = NEW(Roles);
    roles->ops = found;
    FunctionFacts so_far = *facts;
    so_far.roles = roles;
    Solver solver = {.facts = &so_far,
                     .graph = graph,
                     .found = found,
                     .ledger = new_ledger(facts),
                     .siblings = siblings,
                     .has_steps = has_steps,
                     .is_stop = NEW_ARRAY(bool, graph->ops.count),
                     .accumulating = NEW_ARRAY(Accesses, graph->loops.count + 1),
                     .carried = NEW_ARRAY(Bits, graph->loops.count + 1)};
    EACH (loop, graph->loops) {
        if (!loop->is_hb_for) continue;
        solver.accumulating[loop->number] = accumulating_writes(facts, loop);
        solver.carried[loop->number] = carried_values(facts, loop);
    }
    place_fixed_stops(&solver);
    EACH (op, early_stops) {
        stop_at(&solver, op, plain("a second round of calls starts here", if_order_is_free));
    }
    do {
        solve(&solver);
        trim(&solver);
        if (has_steps) roles->checked = find_checked(&so_far);
    } while (!solver.dependence.op &&
             ((has_steps && bits_add_all(&solver.risks, find_needless_risks(&so_far))) ||
              bits_add_all(&solver.checked, roles->checked) || stop_outliving_storage(&solver) ||
              stop_overtaking(&solver)));
    roles->dependence = solver.dependence;
    roles->has_steps = has_steps;
    EACH (op, graph->ops) {
        roles->guesses = roles->guesses || found[op->number].is_guess || may_set_flag(op) ||
                         (found[op->number].role && may_see_a_hit(&so_far, op));
    }
    return roles;
}

static size_t calls_ahead(const Graph *graph, const Roles *roles) {
    size_t count = 0;
    EACH (site, graph->sites) count += roles->ops[site->op->number].role == ROLE_EARLY;
    return count;
}

static bool has_hb_for(const Graph *graph) {
    EACH (loop, graph->loops) {
        if (loop->is_hb_for) return true;
    }
    return false;
}

static const Roles *solve_roles(const FunctionFacts *facts, Siblings *siblings, Ops early_stops) {
    const Cycle *cycle = facts->graph->function->cycle;
    const bool may_need_steps = cycle->workspace_bit || cycle->mode == MODE_SEARCH;
    const Roles *roles = solve_as(facts, siblings, early_stops, may_need_steps);
    if (!may_need_steps || cycle->workspace_bit || roles->guesses) return roles;
    // Where neither lets a call run ahead, the first has the better reasons.
    const Roles *unstepped = solve_as(facts, siblings, early_stops, false);
    return calls_ahead(facts->graph, unstepped) || has_hb_for(facts->graph) ? unstepped : roles;
}

// The first branch since the call before it that decides whether this one is made.
static Op *own_guard(const FunctionFacts *facts, const Op *call) {
    Op *guard = NULL;
    for (size_t i = call->number; i--;) {
        Op *op = facts->graph->ops.items[i];
        if (ends_sibling(op)) break;
        if (controls(facts, op, call)) guard = op;
    }
    return guard;
}

// A call that must wait may be skipped, and the next one must then wait in its place. If the wait
// comes before the guard, it happens either way, and those two can overlap.
const Roles *find_roles(const FunctionFacts *facts, Marks marks) {
    const Graph *graph = facts->graph;
    Siblings *siblings = new_siblings(facts, marks);
    Ops early_stops = {0};
    const Roles *best = solve_roles(facts, siblings, early_stops);
    size_t trials = 0;
    EACH (site, graph->sites) {
        Op *guard = best->ops[site->op->number].obstacle.reason ? own_guard(facts, site->op) : NULL;
        if (!guard || best->dependence.op || hb_for_around(guard) || site == LAST(graph->sites) ||
            trials == MAX_ROUNDS_TRIED)
            continue;
        trials++;
        PUSH(early_stops, guard);
        const Roles *tried = solve_roles(facts, siblings, early_stops);
        if (calls_ahead(graph, tried) > calls_ahead(graph, best)) {
            best = tried;
        } else {
            early_stops.count--;
        }
    }
    return best;
}

const Roles *no_roles(const Graph *graph) {
    Roles *roles = NEW(Roles);
    roles->ops = NEW_ARRAY(OpRole, graph->ops.count);
    return roles;
}
