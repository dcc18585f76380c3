#include "analysis/iterations.h"

#include "analysis/steering.h"
#include "effects/values.h"

typedef struct {
    const FunctionFacts *facts;
    const Loop *loop;
    Symbols changed;  // anywhere in the loop
    Symbols counters; // those of them that only its header moves, and always one way
    Accesses accesses;
} Iteration;

Bits carried_values(const FunctionFacts *facts, const Loop *loop) {
    Bits changed = {0};
    EACH (op, facts->graph->ops) {
        if (is_in_body(op, loop)) bits_add_all(&changed, changes_of(facts, op));
    }
    bits_keep_common(&changed, live_at(facts, loop->latch));
    return changed;
}

// Under HB_PARALLEL_UNCHECKED, code with effects of its own is trusted to take locks.
static bool is_trusted(const FunctionFacts *facts, const Op *op) {
    return facts->graph->function->cycle->mode == MODE_UNCHECKED &&
           (op->kind == OP_CALL || effects_of(facts, op)->traits & EFFECT_UNSEEN);
}

static bool is_stepped_each_time(const FunctionFacts *facts, const Loop *loop, const Op *step) {
    const Op *op = loop->latch;
    while (op != step && op->successors.count == 1 && op->next->number > op->number) op = op->next;
    return op == step && counter_of(facts, step);
}

static Iteration iteration_of(const FunctionFacts *facts, const Loop *loop) {
    Iteration iteration = {.facts = facts, .loop = loop};
    Bits changed = {0};
    Bits unsteady = {0};
    EACH (op, facts->graph->ops) {
        if (!is_inside(op, loop)) continue;
        bits_add_all(&changed, changes_of(facts, op));
        if (!is_stepped_each_time(facts, loop, op)) bits_add_all(&unsteady, changes_of(facts, op));
        const Accesses accesses =
            is_trusted(facts, op) ? (Accesses){0} : all_accesses_of(facts, op);
        EACH (access, accesses) PUSH(iteration.accesses, access);
    }
    iteration.changed = values_in(facts, changed);
    bits_remove_all(&changed, unsteady);
    iteration.counters = values_in(facts, changed);
    return iteration;
}

static const Symbol *counter_in(const Iteration *iteration, Path path) {
    EACH (counter, iteration->counters) {
        if (path_mentions(path, counter)) return counter;
    }
    return NULL;
}

// Without all that depends on a variable which changes in the loop, other than `counter`.
static Access steadied(const Iteration *iteration, Access access, const Symbol *counter) {
    access.path = copy_of_path(access.path);
    EACH (variable, iteration->changed) {
        if (variable == counter) continue;
        if (access.path.root == variable && is_register(variable))
            access.path = last_leg(access.path);
        for (size_t i = 0; i < access.path.steps.count; i++) {
            if (index_mentions(access.path.steps.items[i].index, variable))
                access.path.steps.items[i].index = UNKNOWN_INDEX;
        }
    }
    return access;
}

static bool may_meet_in_other_iteration(const Iteration *iteration, const Access *write) {
    const Setting setting = setting_at(iteration->facts, iteration->loop->latch);
    const Symbol *counter = counter_in(iteration, write->path);
    const Access own = steadied(iteration, *write, counter);
    EACH (access, iteration->accesses) {
        const Access other = steadied(iteration, access, counter);
        if (may_touch(setting, &own, (Drift){counter ? PATH_ADVANCED : PATH_UNCHANGED, counter},
                      &other))
            return true;
    }
    return false;
}

static bool moves_in_loop(const Iteration *iteration, const Node *factor) {
    const Symbol *variable = named_symbol(factor);
    return variable && is_register(variable) &&
           (!variable->is_hoisted || contains_symbol(iteration->changed, variable));
}

// As in `a[i + j]` or `a[i / 2]`, where neighbouring iterations reach the same elements.
static bool slides(const Iteration *iteration, Path path) {
    const Symbol *counter = counter_in(iteration, path);
    const Loop *loop = iteration->loop;
    // Such a loop goes by blocks, and the other variable stays within one.
    if (!counter || counter != loop->index || (loop->stride != 1 && loop->stride != -1))
        return false;
    bool is_overlapping = false;
    EACH (step, path.steps) {
        if (!index_mentions(step.index, counter)) continue;
        const long long multiple = multiple_of(step.index, counter);
        is_overlapping = false;
        EACH (term, step.index.terms) {
            const bool is_same_size = term.multiple == multiple || term.multiple == -multiple;
            is_overlapping =
                is_overlapping || (mentions(term.factor, counter)
                                       ? is_operator(term.factor, NODE_BINARY, "/ >>") &&
                                             named_symbol(operand(term.factor, 0)) == counter
                                       : is_same_size && moves_in_loop(iteration, term.factor));
        }
        if (!is_overlapping) return false;
    }
    return is_overlapping;
}

// As `a[i - 1]` is to `a[i]`.
static bool is_neighbour(const Iteration *iteration, Path written, Path other) {
    const Symbol *counter = counter_in(iteration, written);
    if (!counter || written.root != other.root || written.steps.count != other.steps.count)
        return false;
    const long long stride = counter == iteration->loop->index ? iteration->loop->stride : 1;
    bool is_elsewhere = false;
    EACH (step, written.steps) {
        const Step beside = other.steps.items[step_index];
        if (step.kind != beside.kind || step.member != beside.member) return false;
        const long long multiple = !step_index && written.root == counter
                                       ? stride
                                       : multiple_of(step.index, counter) * stride;
        const long long distance = step.index.constant - beside.index.constant;
        if (!have_same_terms(step.index, beside.index)) {
            if (multiple || index_mentions(step.index, counter) || !is_elsewhere) return false;
        } else if (multiple) {
            // In a flat grid, `i * N + j + 1` is no other row; a whole multiple is.
            if (distance % multiple) return false;
            is_elsewhere = is_elsewhere || distance;
        } else if (distance && is_constant_index(step.index)) {
            return false;
        }
    }
    return is_elsewhere;
}

static const Access *neighbour_of(const Iteration *iteration, const Access *write) {
    for (size_t i = 0; i < iteration->accesses.count; i++) {
        const Access *other = &iteration->accesses.items[i];
        if (!other->clues.is_deep && is_neighbour(iteration, write->clues.path, other->clues.path))
            return other;
    }
    return NULL;
}

static LoopSet bit_of(const Iteration *iteration) {
    return loop_bit(iteration->facts->graph->function, iteration->loop->node);
}

// A store is no accumulation, so it is each iteration's own on the user's word, unless it is seen
// not to be.
static bool is_only_stored(const Iteration *iteration, const Access *write, ObjectSet objects) {
    const Setting setting = setting_at(iteration->facts, iteration->loop->latch);
    EACH (access, iteration->accesses) {
        if (access.kind == ACCESS_READ && objects_reached(setting, &access) & objects) return false;
    }
    const Dependence *depends_on = &write->clues.depends_on;
    return depends_on->loops & ~depends_on->scattered_loops & bit_of(iteration) &&
           counter_in(iteration, write->clues.path) && !slides(iteration, write->clues.path) &&
           !neighbour_of(iteration, write);
}

static ObjectSet locals_outside(const Function *function, const Loop *loop) {
    ObjectSet outer = 0;
    EACH (local, function->locals) {
        if (!local->type->is_const &&
            !range_contains(LAST(loop->node->operands)->range, local->scope))
            outer |= object_of(local);
    }
    return outer;
}

Accesses accumulating_writes(const FunctionFacts *facts, const Loop *loop) {
    const Iteration iteration = iteration_of(facts, loop);
    const ObjectSet outer = locals_outside(facts->graph->function, loop);
    Accesses found = {0};
    EACH (write, iteration.accesses) {
        const ObjectSet objects = objects_reached(setting_at(facts, loop->latch), &write) & outer;
        if (write.kind != ACCESS_WRITE || !objects) continue;
        write.regions = (Regions){.own = objects};
        if (may_meet_in_other_iteration(&iteration, &write) &&
            !is_only_stored(&iteration, &write, objects))
            PUSH(found, write);
    }
    return found;
}

static bool is_same_in_each(const Iteration *iteration, const Node *call) {
    EACH (argument, call->operands) {
        if (value_of(iteration->facts->graph->function, argument).depends_on.loops &
            bit_of(iteration))
            return false;
    }
    return true;
}

// As `score(board)` reads all the cells, of which each iteration changes one.
static bool is_read_whole_by_helper(const Iteration *iteration, const Access *write) {
    const Function *function = iteration->facts->graph->function;
    const Nodes nodes = evaluated_nodes(iteration->loop->node);
    EACH (node, nodes) {
        if (node->kind != NODE_CALL || !is_same_in_each(iteration, node)) continue;
        const Effects effects = callee_effects(function, node);
        EACH (read, effects.accesses) {
            const Path path = read.clues.path;
            if (read.kind == ACCESS_READ && read.clues.evidence == EVIDENCE_SEEN && path.root &&
                path.root == write->clues.path.root && has_unknown_index(path) &&
                path_depth(path) == path_depth(write->clues.path) && !read.clues.is_deep &&
                may_be_same_kind(function, write, &read))
                return true;
        }
    }
    return false;
}

// Whether all iterations index one array, rather than each follow a pointer to its own.
static bool is_in_one_array(const Iteration *iteration, const Access *write) {
    const Path path = write->clues.path;
    bool is_indexed = !path.root || contains_symbol(iteration->changed, path.root) ||
                      (is_register(path.root) && !path.root->is_hoisted);
    EACH (step, path.steps) {
        if (is_indexed && step.kind == STEP_POINTER) return false;
        is_indexed = is_indexed || !is_constant_index(step.index);
    }
    return true;
}

static Obstacle doubt_of_write(const Iteration *iteration, const Access *write) {
    const Clues *clues = &write->clues;
    const bool is_own = clues->depends_on.loops & bit_of(iteration) || clues->depends_on.varies;
    const bool is_scattered = clues->depends_on.scattered_loops & bit_of(iteration);
    Doubt doubt = DOUBT_NONE;
    if (clues->atomicity) {
        const bool may_be_shared = !is_own || is_scattered;
        if (clues->atomicity == ATOMIC_FETCH ||
            (may_be_shared &&
             does_order_show(iteration->facts->graph->function, write, iteration->accesses)))
            doubt = DOUBT_ATOMIC;
    } else if (!is_own) {
        doubt = variable_at(write->path) ? DOUBT_GLOBAL : DOUBT_SAME_PLACE_IN_LOOP;
        if (clues->evidence == EVIDENCE_HANDED) doubt = DOUBT_HANDED;
    } else if (neighbour_of(iteration, write)) {
        return obstacle_of_doubt(DOUBT_NEIGHBOUR, neighbour_of(iteration, write));
    } else if ((clues->is_update && is_scattered && is_in_one_array(iteration, write)) ||
               slides(iteration, clues->path) ||
               (counter_in(iteration, clues->path) && is_read_whole_by_helper(iteration, write))) {
        doubt = DOUBT_TALLY;
    }
    return obstacle_of_doubt(doubt, write);
}

// Memory that a caller has, or that was allocated before the loop.
static bool is_shared_memory(const Iteration *iteration, const Access *write) {
    const Activation *activation = iteration->facts->graph->function->activation;
    ObjectSet made_inside = 0;
    const Nodes nodes = evaluated_nodes(iteration->loop->node);
    EACH (node, nodes) made_inside |= node->call ? node->call->object : 0;
    return lies_outside(write->regions) || write->regions.own & ~activation->locals & ~made_inside;
}

Obstacle doubt_in_iteration(const FunctionFacts *facts, const Loop *loop, const Op *op) {
    const Accesses accesses = effects_of(facts, op)->accesses;
    if (!writes_memory(accesses) || is_trusted(facts, op)) return (Obstacle){0};
    const Iteration iteration = iteration_of(facts, loop);
    EACH (write, accesses) {
        if (write.kind != ACCESS_WRITE || write.clues.evidence == EVIDENCE_ASSUMED ||
            !is_shared_memory(&iteration, &write))
            continue;
        Obstacle obstacle = doubt_of_write(&iteration, &write);
        obstacle.op = op;
        if (obstacle.reason) return obstacle;
    }
    return (Obstacle){0};
}

bool accumulates(const FunctionFacts *facts, const Loop *loop) {
    const LoopSet own = loop_bit(facts->graph->function, loop->node);
    EACH (op, facts->graph->ops) {
        if (!is_inside(op, loop)) continue;
        if (doubt_in_iteration(facts, loop, op).reason) return true;
        EACH (write, callee_effects_of(facts, op)->accesses) {
            if (write.kind == ACCESS_WRITE && write.clues.evidence != EVIDENCE_ASSUMED &&
                !is_trusted(facts, op) && lies_outside(write.regions) &&
                !(write.clues.depends_on.loops & own) && !write.clues.depends_on.varies)
                return true;
        }
    }
    return !bits_empty(carried_values(facts, loop)) || accumulating_writes(facts, loop).count;
}
