#include "analysis/iterations.h"

#include "analysis/roles.h"
#include "analysis/steering.h"
#include "effects/resemblance.h"
#include "effects/values.h"

#include <stdlib.h>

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

// As `lock(m);` does. Unknown code whose value is used just computes that.
static bool has_unseen_statement(const Function *function, Node *code) {
    const Nodes nodes = evaluated_nodes(code);
    EACH (node, nodes) {
        if (node->kind != NODE_BLOCK && !is_operator(node, NODE_BINARY, ",")) continue;
        EACH (part, node->operands) {
            if (uncast(part)->call && callee_effects(function, uncast(part)).traits & EFFECT_UNSEEN)
                return true;
        }
    }
    return false;
}

// Those that no lock may cover. In `sum += unknown(i)`, the addition is still an accumulation.
static Accesses unlocked_accesses(const FunctionFacts *facts, const Op *op) {
    if (!is_trusted(facts, op)) return all_accesses_of(facts, op);
    Accesses unlocked = {0};
    if (has_unseen_statement(facts->graph->function, op->node)) return unlocked;
    EACH (access, effects_of(facts, op)->accesses) {
        if (!access.may_be_locked && !access.clues.atomicity) PUSH(unlocked, access);
    }
    return unlocked;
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
        const Accesses accesses = unlocked_accesses(facts, op);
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
    // To run on into another iteration's row is no accumulation, so the promise rules it out.
    access.overrun = OVERRUN_NONE;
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
        if (write->is_ordered && access.is_ordered) continue;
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

typedef enum { SPREAD_NONE, SPREAD_EVEN, SPREAD_BUNCHED, SPREAD_OTHER } Spread;

// How a term moves with the counter: as `i * n` does, as `i / 2` or `i > n` do, or in another way.
static Spread spread_of(const Node *factor, const Symbol *counter) {
    if (!mentions(factor, counter)) return SPREAD_NONE;
    if (named_symbol(factor)) return SPREAD_EVEN;
    if (factor->kind == NODE_CONDITIONAL || is_operator(factor, NODE_BINARY, "/ >> < <= > >="))
        return SPREAD_BUNCHED;
    if (!is_operator(factor, NODE_BINARY, "*")) return SPREAD_OTHER;
    Spread spread = SPREAD_NONE;
    EACH (side, factor->operands) {
        const Index index = index_of(side, READING_LIKELY);
        EACH (term, index.terms) {
            const Spread own = spread_of(term.factor, counter);
            if (own > spread) spread = own;
        }
    }
    return spread;
}

// That of the most telling term: an even one keeps iterations apart, whatever the others do.
static Spread spread_of_path(Path path, const Symbol *counter) {
    Spread spread = path.root == counter ? SPREAD_EVEN : SPREAD_NONE;
    EACH (step, path.steps) {
        EACH (term, step.index.terms) {
            const Spread own = spread_of(term.factor, counter);
            if (spread != SPREAD_EVEN && (own == SPREAD_EVEN || own > spread)) spread = own;
        }
    }
    return spread;
}

// As in `a[i + j]` or `a[i / 2]`, where neighbouring iterations reach the same elements.
static bool slides(const Iteration *iteration, Path path) {
    const Symbol *counter = counter_in(iteration, path);
    const Loop *loop = iteration->loop;
    // With a larger stride the loop goes by blocks, and the other variable stays within one.
    if (!counter || counter != loop->index || (loop->stride != 1 && loop->stride != -1))
        return false;
    if (spread_of_path(path, counter) == SPREAD_BUNCHED) return true;
    bool is_overlapping = false;
    EACH (step, path.steps) {
        const long long multiple = multiple_of(step.index, counter);
        if (!index_mentions(step.index, counter)) continue;
        is_overlapping = false;
        EACH (term, step.index.terms) {
            is_overlapping = is_overlapping || (!mentions(term.factor, counter) &&
                                                llabs(term.multiple) == llabs(multiple) &&
                                                moves_in_loop(iteration, term.factor));
        }
        if (!is_overlapping) return false;
    }
    return is_overlapping;
}

// As `(i - 1) * n + j` is to `i * n + j`.
static bool is_other_row(Index written, Index other, const Symbol *counter, long long stride) {
    const Index difference = add_indexes(written, other, -1);
    if (difference.terms.count != 2) return false;
    const Node *rows[] = {difference.terms.items[0].factor, difference.terms.items[1].factor};
    if (!is_operator(rows[0], NODE_BINARY, "*") || !is_operator(rows[1], NODE_BINARY, "*"))
        return false;
    const size_t side = mentions(operand(rows[0], 0), counter) ? 0 : 1;
    const Index row = index_of(operand(rows[0], side), READING_LIKELY);
    const Index apart = add_indexes(row, index_of(operand(rows[1], side), READING_LIKELY), -1);
    const long long multiple = multiple_of(row, counter) * stride;
    return same_expression(operand(rows[0], 1 - side), operand(rows[1], 1 - side)) && multiple &&
           is_constant_index(apart) && apart.constant && apart.constant % multiple == 0;
}

static const Symbol *sole_variable(Index index) {
    return !index.is_unknown && index.terms.count == 1 && index.terms.items[0].multiple == 1
               ? named_symbol(index.terms.items[0].factor)
               : NULL;
}

// As `j` does in `for (j = 0; j < i; j++)`, or up to the loop's own bound.
static bool sweeps_iterations(const Loop *loop, const Symbol *inner) {
    const Nodes nodes = evaluated_nodes(LAST(loop->node->operands));
    EACH (test, nodes) {
        if (is_operator(test, NODE_BINARY, "< <=") && named_symbol(operand(test, 0)) == inner &&
            (named_symbol(operand(test, 1)) == loop->index ||
             (loop->bound && same_expression(operand(test, 1), loop->bound))))
            return true;
    }
    return false;
}

// As `a[i - weight]` and `a[j]` are to `a[i]` in a table that is filled from its earlier entries.
static bool is_other_entry(const Iteration *iteration, Index written, Index other) {
    const Loop *loop = iteration->loop;
    if (!loop->index || sole_variable(written) != loop->index || llabs(loop->stride) != 1)
        return false;
    const Symbol *inner = sole_variable(other);
    if (inner && inner != loop->index)
        return moves_in_loop(iteration, other.terms.items[0].factor) &&
               sweeps_iterations(loop, inner);
    // Half the length is no such distance, and nor is one that is added.
    const Index back = add_indexes(written, other, -1);
    return !back.is_unknown && back.terms.count == 1 && back.terms.items[0].multiple == 1 &&
           is_lvalue(back.terms.items[0].factor) &&
           !mentions(back.terms.items[0].factor, loop->index);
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
        const bool is_last_index =
            step_index + 1 == written.steps.count || written.steps.items[step_index + 1].member;
        if (is_other_row(step.index, beside.index, counter, stride) ||
            (is_last_index && is_other_entry(iteration, step.index, beside.index))) {
            is_elsewhere = true;
        } else if (!have_same_terms(step.index, beside.index)) {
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

static size_t moving_names_in(const Iteration *iteration, const Node *factor) {
    size_t count = 0;
    const Nodes nodes = evaluated_nodes((Node *)factor);
    EACH (node, nodes) count += node->kind == NODE_NAME && moves_in_loop(iteration, node);
    return count;
}

// As `x % 50` and `i * x` are, where the loop changes `x`.
static bool has_erratic_term(const Iteration *iteration, Path path) {
    EACH (step, path.steps) {
        EACH (term, step.index.terms) {
            const Node *factor = term.factor;
            if (named_symbol(factor) || !moving_names_in(iteration, factor)) continue;
            if (!is_operator(factor, NODE_BINARY, "*") ||
                (moving_names_in(iteration, operand(factor, 0)) &&
                 moving_names_in(iteration, operand(factor, 1))))
                return true;
        }
    }
    return false;
}

// As `a[n - i]` and `a[2 * i]` do beside `a[i]`, or `a[j][i]` beside `a[i][j]`.
static bool moves_otherwise(Path own, Path other, const Symbol *counter) {
    EACH (step, own.steps) {
        if (own.root != other.root || step_index == other.steps.count) break;
        const Step beside = other.steps.items[step_index];
        if (step.member != beside.member) break;
        if (multiple_of(step.index, counter) != multiple_of(beside.index, counter) ||
            index_mentions(step.index, counter) != index_mentions(beside.index, counter))
            return true;
    }
    return false;
}

// A store is no accumulation, so it is each iteration's own on the user's word, unless it is seen
// not to be.
static bool is_only_stored(const Iteration *iteration, const Access *write, ObjectSet objects) {
    const Setting setting = setting_at(iteration->facts, iteration->loop->latch);
    const Symbol *counter = counter_in(iteration, write->clues.path);
    if (!counter) return false;
    EACH (access, iteration->accesses) {
        if (objects_reached(setting, &access) & objects &&
            (access.kind == ACCESS_READ ||
             moves_otherwise(write->clues.path, access.clues.path, counter)))
            return false;
    }
    return spread_of_path(write->clues.path, counter) == SPREAD_EVEN &&
           !has_erratic_term(iteration, write->clues.path) &&
           !slides(iteration, write->clues.path) && !neighbour_of(iteration, write);
}

static ObjectSet locals_outside(const Function *function, const Loop *loop) {
    ObjectSet outer = 0;
    EACH (local, function->locals) {
        if (!local->type->is_const &&
            !range_contains(LAST(loop->node->operands)->range, local->scope))
            outer |= object_of(local);
    }
    EACH (op, function->graph->ops) {
        if (op->kind == OP_ALLOCA && !is_inside(op, loop)) outer |= objects_held_by(op->target);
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

static const Node *sole_term(Index index) {
    return !index.is_unknown && index.terms.count == 1 ? index.terms.items[0].factor : NULL;
}

// As `force[j]` is to `force[i]`, where `i` counts the iterations and `j` goes over others.
static bool is_counterpart(const Iteration *iteration, Path own, Path other) {
    if (!own.root || own.root != other.root || own.steps.count != other.steps.count) return false;
    bool differs = false;
    EACH (step, own.steps) {
        const Step beside = other.steps.items[step_index];
        if (step.member != beside.member) return false;
        if (is_zero_index(add_indexes(step.index, beside.index, -1))) continue;
        const Node *terms[] = {sole_term(step.index), sole_term(beside.index)};
        if (differs || !terms[0] || !terms[1] || named_symbol(terms[0]) != iteration->loop->index ||
            !moves_in_loop(iteration, terms[1]) || !named_symbol(terms[1])->facts->is_stepped)
            return false;
        differs = true;
    }
    return differs;
}

static bool has_written_counterpart(const Iteration *iteration, const Access *write) {
    EACH (other, iteration->accesses) {
        if (write->clues.is_rework && other.clues.is_rework && iteration->loop->index &&
            iteration->loop->stride == 1 &&
            is_counterpart(iteration, other.clues.path, write->clues.path))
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

bool accumulates(const FunctionFacts *facts, const Loop *loop) {
    const LoopSet own = loop_bit(facts->graph->function, loop->node);
    EACH (op, facts->graph->ops) {
        if (!is_inside(op, loop)) continue;
        if (doubts_in_iteration(facts, loop, op).count ||
            effects_of(facts, op)->traits & EFFECT_ORDERED ||
            callee_effects_of(facts, op)->traits & EFFECT_ORDERED)
            return true;
        EACH (write, callee_effects_of(facts, op)->accesses) {
            if (write.kind == ACCESS_WRITE && write.clues.evidence != EVIDENCE_ASSUMED &&
                !is_trusted(facts, op) && lies_outside(write.regions) &&
                !(write.clues.depends_on.loops & own) && !write.clues.depends_on.varies)
                return true;
        }
    }
    return !bits_empty(carried_values(facts, loop)) || accumulating_writes(facts, loop).count;
}
