#include "analysis/loop_doubts.h"

#include "analysis/neighbours.h"
#include "analysis/roles.h"
#include "analysis/steering.h"
#include "effects/resemblance.h"
#include "effects/values.h"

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
    const Nodes nodes = evaluated_nodes(LAST(iteration->loop->node->operands));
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

static bool is_read_too(const Iteration *iteration, const Access *write) {
    EACH (read, iteration->accesses) {
        if (read.kind == ACCESS_READ && read.clues.path.root &&
            read.clues.path.root == write->clues.path.root &&
            read.clues.depends_on.scattered_loops & bit_of(iteration) &&
            may_be_same_kind(iteration->facts->graph->function, write, &read))
            return true;
    }
    return false;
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
    } else if (clues->is_rework && is_scattered && is_in_one_array(iteration, write)) {
        doubt = DOUBT_TALLY;
    } else if ((is_scattered && is_read_too(iteration, write) &&
                is_in_one_array(iteration, write)) ||
               slides(iteration, clues->path) || has_written_counterpart(iteration, write) ||
               (counter_in(iteration, clues->path) && is_read_whole_by_helper(iteration, write))) {
        doubt = DOUBT_SAME_ELEMENT;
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

Obstacles doubts_in_iteration(const FunctionFacts *facts, const Loop *loop, const Op *op) {
    const Accesses accesses = effects_of(facts, op)->accesses;
    Obstacles doubts = {0};
    if (!writes_memory(accesses) || is_trusted(facts, op)) return doubts;
    const Iteration iteration = iteration_of(facts, loop);
    EACH (write, accesses) {
        if (write.kind != ACCESS_WRITE || write.clues.evidence == EVIDENCE_ASSUMED ||
            write.is_ordered || !is_shared_memory(&iteration, &write))
            continue;
        Obstacle obstacle = doubt_of_write(&iteration, &write);
        obstacle.op = op;
        if (obstacle.reason) PUSH(doubts, obstacle);
    }
    return doubts;
}

// As in `tail->next = added`, where iterations move `tail` on in turn.
static bool appends_link(const Iteration *iteration, const Op *writer, const Access *write) {
    const Dependence on = write->clues.depends_on;
    const Path path = write->path;
    const bool is_own = (on.loops & bit_of(iteration) || on.varies) &&
                        role_of(iteration->facts, writer) != ROLE_LATE;
    const bool stays_put = path.root && is_register(path.root) && path_depth(path) == 1 &&
                           !contains_symbol(iteration->changed, path.root);
    return !is_own && !stays_put && write->type->kind == TYPE_POINTER &&
           write->clues.evidence == EVIDENCE_SEEN &&
           (!path.steps.count || is_constant_index(LAST(path.steps).index));
}

// One place that the header keeps testing is shared state, and a write of characters may touch
// anything, so neither is a reason for doubt.
static bool may_feed(const Iteration *iteration, const Op *writer, const Access *write,
                     const Op *reader, const Access *read) {
    const FunctionFacts *facts = iteration->facts;
    const Setting setting = setting_at(facts, iteration->loop->latch);
    if (write->kind != ACCESS_WRITE || !write->type || !read->type ||
        write->type->size < read->type->size || !(read->clues.depends_on.loops & bit_of(iteration)))
        return false;
    // The list that grows may be the one that the loop follows, by whatever name.
    if (read->type->kind == TYPE_POINTER && appends_link(iteration, writer, write))
        return may_touch(setting, write, (Drift){.state = PATH_CHANGED}, read);
    const Symbol *counter = counter_in(iteration, write->path);
    Drift drift = {counter ? PATH_ADVANCED : PATH_CHANGED, counter};
    if (reader->number > iteration->loop->latch->number) drift = (Drift){.state = PATH_UNCHANGED};
    return seem_to_touch(setting, write, drift, read, facts->steering->descents);
}

Obstacle doubt_of_header(const FunctionFacts *facts, const Loop *loop, const Op *op) {
    const Accesses accesses = effects_of(facts, op)->accesses;
    if (!writes_memory(accesses) || !is_in_body(op, loop)) return (Obstacle){0};
    const Iteration iteration = iteration_of(facts, loop);
    EACH (reader, facts->graph->ops) {
        const Accesses reads =
            is_in_header(reader, loop) ? effects_of(facts, reader)->accesses : (Accesses){0};
        EACH (read, reads) {
            EACH (write, accesses) {
                if (may_feed(&iteration, op, &write, reader, &read))
                    return obstacle_of_doubt(DOUBT_HEADER, &write);
            }
        }
    }
    return (Obstacle){0};
}

// The pointer that must not be null for the test to hold, as in `p && p->on`; or null.
static const Symbol *tested_pointer(const Node *test) {
    test = without_parentheses(test);
    if (is_operator(test, NODE_BINARY, "&&")) return tested_pointer(operand(test, 0));
    for (size_t side = 0; side < 2 && is_operator(test, NODE_BINARY, "!="); side++) {
        const Node *other = uncast(operand(test, 1 - side));
        if (other->has_value && !other->value) return tested_pointer(operand(test, side));
    }
    return test->type->kind == TYPE_POINTER ? named_symbol(test) : NULL;
}

// It is made each time at one place, or in the node that the test has found to be there.
static bool is_safe_read(const Iteration *iteration, Path path) {
    const Op *test = iteration->loop->test;
    const bool is_in_node =
        test && path_depth(path) == 1 && path.root == tested_pointer(test->node);
    if (!path.root || has_unknown_index(path)) return false;
    EACH (variable, iteration->changed) {
        if (path.root == variable && !is_in_node) return false;
        EACH (step, path.steps) {
            if (index_mentions(step.index, variable)) return false;
        }
    }
    return true;
}

static bool may_crash(const Iteration *iteration, const Op *op) {
    EACH (read, effects_of(iteration->facts, op)->accesses) {
        if (!is_safe_read(iteration, read.path)) return true;
    }
    return may_divide_by_zero(op);
}

Obstacle doubt_of_ending(const FunctionFacts *facts, const Loop *loop, const Op *op) {
    const Traits traits = effects_of(facts, op)->traits | callee_effects_of(facts, op)->traits;
    if (!(traits & EFFECT_ENDS) || !is_in_body(op, loop)) return (Obstacle){0};
    const Iteration iteration = iteration_of(facts, loop);
    EACH (step, facts->graph->ops) {
        if (!is_in_header(step, loop) || !may_crash(&iteration, step)) continue;
        return (Obstacle){"this may end the program, which may be all that keeps its HB_FOR's "
                          "header from going on to bad data",
                          "use a plain 'for'; or put the items in an array first, and count "
                          "through that; if the header is safe whatever the check finds, use "
                          "HB_PARALLEL_UNCHECKED",
                          OBSTACLE_DOUBT,
                          location_of(facts->graph->function->cycle->unit, op->offset),
                          .is_final = true};
    }
    return (Obstacle){0};
}
