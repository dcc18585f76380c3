#include "analysis/neighbours.h"

#include <stdlib.h>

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

Spread spread_of_path(Path path, const Symbol *counter) {
    Spread spread = path.root == counter ? SPREAD_EVEN : SPREAD_NONE;
    EACH (step, path.steps) {
        EACH (term, step.index.terms) {
            const Spread own = spread_of(term.factor, counter);
            if (spread != SPREAD_EVEN && (own == SPREAD_EVEN || own > spread)) spread = own;
        }
    }
    return spread;
}

bool slides(const Iteration *iteration, Path path) {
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

const Access *neighbour_of(const Iteration *iteration, const Access *write) {
    for (size_t i = 0; i < iteration->accesses.count; i++) {
        const Access *other = &iteration->accesses.items[i];
        if (!other->clues.is_deep && is_neighbour(iteration, write->clues.path, other->clues.path))
            return other;
    }
    return NULL;
}

static size_t moving_names_in(const Iteration *iteration, const Node *factor) {
    size_t count = 0;
    const Nodes nodes = evaluated_nodes((Node *)factor);
    EACH (node, nodes) count += node->kind == NODE_NAME && moves_in_loop(iteration, node);
    return count;
}

bool has_erratic_term(const Iteration *iteration, Path path) {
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

bool moves_otherwise(Path own, Path other, const Symbol *counter) {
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

bool has_written_counterpart(const Iteration *iteration, const Access *write) {
    EACH (other, iteration->accesses) {
        if (write->clues.is_rework && other.clues.is_rework && iteration->loop->index &&
            iteration->loop->stride == 1 &&
            is_counterpart(iteration, other.clues.path, write->clues.path))
            return true;
    }
    return false;
}
