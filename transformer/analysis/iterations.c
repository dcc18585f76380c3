#include "analysis/iterations.h"

Bits carried_values(const FunctionFacts *facts, const Loop *loop) {
    Bits changed = {0};
    EACH (op, facts->graph->ops) {
        if (is_in_body(op, loop)) bits_add_all(&changed, changes_of(facts, op));
    }
    bits_keep_common(&changed, live_at(facts, loop->latch));
    return changed;
}

static bool changes_in(const FunctionFacts *facts, const Loop *loop, const Symbol *variable) {
    EACH (op, facts->graph->ops) {
        if (is_inside(op, loop) &&
            contains_symbol(values_in(facts, changes_of(facts, op)), variable))
            return true;
    }
    return false;
}

typedef enum { TERM_FIXED, TERM_INDEX, TERM_INDEX_AND_MORE, TERM_OTHER } Term;

// How an array index depends on the loop's own.
static Term term_of(const FunctionFacts *facts, const Loop *loop, const Node *index,
                    int substitutions) {
    index = without_parentheses(index);
    if (index->has_value) return TERM_FIXED;
    if (index->kind == NODE_CAST && index->type->size >= sizeof(int))
        return term_of(facts, loop, operand(index, 0), substitutions);
    if (is_operator(index, NODE_BINARY, "+ - *")) {
        const Term left = term_of(facts, loop, operand(index, 0), substitutions);
        const Term right = term_of(facts, loop, operand(index, 1), substitutions);
        if (left == TERM_FIXED || right == TERM_FIXED) return left == TERM_FIXED ? right : left;
        return left == TERM_OTHER && right == TERM_OTHER ? TERM_OTHER : TERM_INDEX_AND_MORE;
    }
    const Symbol *variable = named_symbol(index);
    if (!variable || variable->storage != STORAGE_VALUE) return TERM_OTHER;
    if (loop->step && contains_symbol(values_in(facts, changes_of(facts, loop->step)), variable))
        return TERM_INDEX;
    if (!changes_in(facts, loop, variable)) return TERM_FIXED;
    const bool is_alias =
        substitutions && variable->assignment_count == 1 && variable->assigned_value;
    return is_alias ? term_of(facts, loop, variable->assigned_value, substitutions - 1)
                    : TERM_OTHER;
}

static Origins read_in(const FunctionFacts *facts, const Loop *loop) {
    Origins read = 0;
    EACH (op, facts->graph->ops) {
        EACH (access, effects_of(facts, op)->accesses)
            read |= is_inside(op, loop) && !access.is_write ? access.origins : 0;
    }
    return read;
}

// Elements that are only stored are distinct on the user's word. Those that are also read may be
// accumulators, unless the index alone picks them.
static bool is_own_element(const FunctionFacts *facts, const Loop *loop, const Access *write) {
    const Term loosest =
        write->origins & read_in(facts, loop) & ORIGIN_OBJECTS ? TERM_INDEX : TERM_INDEX_AND_MORE;
    Path path = write->path;
    if (path.root && path_depth(path) == 1 && path.root->assignment_count == 1 &&
        path.root->assigned_value && changes_in(facts, loop, path.root)) {
        path = pointee_path(path.root->assigned_value);
    }
    if (path.root && loop->step &&
        contains_symbol(values_in(facts, changes_of(facts, loop->step)), path.root))
        return true;
    EACH (step, path.steps) {
        const Term term =
            step.kind != STEP_FIELD && step.node ? term_of(facts, loop, step.node, 4) : TERM_FIXED;
        if (term != TERM_FIXED && term <= loosest) return true;
    }
    return false;
}

static bool is_seen_write(const Access *access) {
    // Unknown code is given an array to fill its part of, but a scalar only to set it.
    const Symbol *root = access->path.root;
    return access->is_write &&
           (!access->is_assumed ||
            (root && !access->is_deep && !access->path.steps.count && is_scalar(root->type)));
}

// What more than one iteration may write.
static Origins shared_writes(const FunctionFacts *facts, const Loop *loop) {
    const bool has_own_locks = facts->graph->function->cycle->mode == MODE_UNCHECKED;
    Origins written = 0;
    EACH (op, facts->graph->ops) {
        if (!is_in_body(op, loop) ||
            (has_own_locks && effects_of(facts, op)->traits & EFFECT_UNSEEN))
            continue;
        EACH (access, effects_of(facts, op)->accesses) {
            if (is_seen_write(&access) && !is_own_element(facts, loop, &access))
                written |= access.origins;
        }
        EACH (access, callee_effects_of(facts, op)->accesses) {
            if (!has_own_locks && is_seen_write(&access) &&
                !(access.depends_on & (ORIGIN_ITERATION | ORIGIN_VARYING)))
                written |= access.origins;
        }
    }
    return written;
}

static Origins locals_outside(const FunctionFacts *facts, const Loop *loop) {
    Origins outer = 0;
    EACH (local, facts->graph->function->locals) {
        if (is_in_memory(local) && !range_contains(LAST(loop->node->operands)->range, local->scope))
            outer |= local->own_origin;
    }
    return outer;
}

Origins accumulated_locals(const FunctionFacts *facts, const Loop *loop) {
    return shared_writes(facts, loop) & locals_outside(facts, loop);
}

// For `array[index + offset]`.
static bool find_offset(const Loop *loop, const Access *access, long long *offset) {
    if (access->path.steps.count != 1 || LAST(access->path.steps).kind == STEP_FIELD ||
        LAST(access->path.steps).is_any_index || !LAST(access->path.steps).node) {
        return false;
    }
    const Node *index = without_parentheses(LAST(access->path.steps).node);
    *offset = 0;
    if (is_operator(index, NODE_BINARY, "+ -") && constant_value(operand(index, 1), offset)) {
        if (*index->spelling == '-') *offset = -*offset;
        index = operand(index, 0);
    }
    return named_symbol(index) == loop->index;
}

const Access *read_of_other_iteration(const FunctionFacts *facts, const Loop *loop,
                                      const Access *write) {
    long long written = 0;
    long long read = 0;
    if (!loop->index || !find_offset(loop, write, &written) ||
        changes_in(facts, loop, write->path.root))
        return NULL;
    EACH (op, facts->graph->ops) {
        for (size_t i = 0; is_inside(op, loop) && i < effects_of(facts, op)->accesses.count; i++) {
            const Access *access = &effects_of(facts, op)->accesses.items[i];
            if (access->path.root == write->path.root && !access->is_write &&
                find_offset(loop, access, &read) && read != written &&
                (read - written) % loop->stride == 0) {
                return access;
            }
        }
    }
    return NULL;
}

bool accumulates(const FunctionFacts *facts, const Loop *loop) {
    const Origins outside = locals_outside(facts, loop) | (ORIGIN_OBJECTS & ~ORIGIN_LOCALS);
    return !bits_empty(carried_values(facts, loop)) || shared_writes(facts, loop) & outside;
}
