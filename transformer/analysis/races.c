#include "analysis/races.h"

#include "analysis/iterations.h"

static const char *const take_own_locks = "if it is guarded by a lock, use HB_PARALLEL_UNCHECKED";

static Verdict racy(Location where, const char *reason, const char *way_out) {
    return (Verdict){.where = where, .reason = reason, .way_out = way_out};
}

static bool is_visible_write(const Access *access) {
    return access->is_write && !access->is_assumed;
}

static const char *pointer_name(const Access *write) {
    return write->through ? format("the pointer '%s'", write->through) : "a pointer";
}

static Verdict check_effects(const FunctionFacts *facts, const Effects *effects, const Op *op) {
    if (effects->hazard.what) {
        return racy(effects->hazard.location, effects->hazard.what,
                    "move that out of the recursion, or use HB_ITERATIVE to keep the order");
    }
    EACH (write, effects->accesses) {
        if (!is_visible_write(&write) || write.depends_on & ORIGIN_ITERATION) continue;
        const Symbol *root = write.path.root;
        if (root && root->kind == SYMBOL_GLOBAL && !path_depth(write.path) && !write.is_deep) {
            return racy(write.location,
                        format("it writes the %s variable '%s'",
                               root->is_block_scope ? "static" : "global", root->name),
                        format("return the value instead, or make the variable atomic; %s",
                               take_own_locks));
        }
        if (hb_for_around(op) && role_of(facts, op) != ROLE_LATE &&
            write.origins & (ORIGIN_PARAMETERS | ORIGIN_GLOBAL) &&
            !(write.depends_on & ORIGIN_VARYING)) {
            return racy(
                write.location,
                format("every iteration of an HB_FOR writes through %s, at the same place",
                       pointer_name(&write)),
                format("accumulate into a local, and store it after the loop; %s", take_own_locks));
        }
    }
    return (Verdict){0};
}

static Bits values_used_by(const FunctionFacts *facts, const Node *expression) {
    Effects effects = {0};
    add_effects(&effects, expression);
    Bits used = {0};
    EACH (value, facts->dataflow->values) {
        if (contains_symbol(effects.uses, value)) bits_add(&used, value_index);
    }
    return used;
}

// The calls that can run beside `first` on some path that leaves `values` as they were.
static Bits siblings_of(const FunctionFacts *facts, const Op *first, Bits values) {
    Bits seen = {0};
    Ops reached = {0};
    PUSH(reached, first->next);
    EACH (op, reached) {
        if (role_of(facts, op) == ROLE_NONE || bits_has(seen, op->number)) continue;
        bits_add(&seen, op->number);
        if (bits_meet(changes_of(facts, op), values)) continue;
        EACH (successor, op->successors) PUSH(reached, successor);
    }
    return seen;
}

// The parameters of each callee that get the same value in both calls.
static void find_shared(const FunctionFacts *facts, const Site *calls[2], Origins shared[2]) {
    const Function *first = calls[0]->callee;
    const Function *second = calls[1]->callee;
    EACH (parameter, first->parameters) {
        const Node *argument = operand(calls[0]->op->node, parameter_index + 1);
        EACH (other, second->parameters) {
            const bool corresponds = other_index == parameter_index ||
                                     (first != second && same(parameter->name, other->name));
            if (corresponds &&
                same_expression(argument, operand(calls[1]->op->node, other_index + 1)) &&
                bits_has(siblings_of(facts, calls[0]->op, values_used_by(facts, argument)),
                         calls[1]->op->number)) {
                shared[0] |= parameter_origin(parameter_index);
                shared[1] |= parameter_origin(other_index);
            }
        }
    }
}

// The parameters through which both calls get the caller's own pointer, however it is wrapped.
static Origins passed_on(const Site *calls[2]) {
    Origins passed = 0;
    EACH (parameter, calls[0]->callee->parameters) {
        const Origins pointer =
            value_of(operand(calls[0]->op->node, parameter_index + 1)).points_into;
        const Origins sources = pointer & ~ORIGIN_NEAR;
        const bool is_one_parameter = sources & ORIGIN_PARAMETERS && !(sources & (sources - 1));
        if (calls[0]->callee == calls[1]->callee && is_one_parameter &&
            parameter->type->holds_pointers &&
            pointer == value_of(operand(calls[1]->op->node, parameter_index + 1)).points_into) {
            passed |= parameter_origin(parameter_index);
        }
    }
    return passed;
}

static bool is_same_place(const Access *write, Origins shared, Origins passed) {
    if (!write->is_indexed && !(write->origins & (ORIGIN_FAR | ORIGIN_INSIDE))) shared |= passed;
    return !(write->depends_on & ~shared & ~ORIGIN_ITERATION) &&
           (write->depends_on & ORIGIN_PARAMETERS || !(write->depends_on & ORIGIN_ITERATION));
}

static Verdict check_pair(const FunctionFacts *facts, const Site *calls[2]) {
    Origins shared[2] = {0};
    find_shared(facts, calls, shared);
    for (size_t i = 0; i < 2; i++) {
        EACH (write, calls[i]->callee->summary->accesses) {
            if (is_visible_write(&write) && is_same_place(&write, shared[i], passed_on(calls))) {
                return racy(
                    write.location,
                    format("it writes through %s, which sibling calls share, at the same place in "
                           "each",
                           pointer_name(&write)),
                    format("return the value instead, or give each call a place of its own; %s",
                           take_own_locks));
            }
        }
    }
    return (Verdict){0};
}

static Verdict check_siblings(const FunctionFacts *facts, const Site *site) {
    const Bits siblings = siblings_of(facts, site->op, (Bits){0});
    EACH (other, facts->graph->sites) {
        if (!other->callee || !bits_has(siblings, other->op->number)) continue;
        const Verdict verdict = check_pair(facts, (const Site *[]){site, other});
        if (verdict.reason) return verdict;
    }
    return (Verdict){0};
}

static Verdict check_iterations(const FunctionFacts *facts, const Op *op) {
    const Loop *loop = hb_for_around(op);
    if (has_range(facts, loop) && !is_counted(facts, loop)) return (Verdict){0};
    EACH (write, effects_of(facts, op)->accesses) {
        const Access *read =
            is_visible_write(&write) ? read_of_other_iteration(facts, loop, &write) : NULL;
        if (!read) continue;
        return racy(
            read->location,
            format("an iteration of its HB_FOR reads an element of '%s' that another one writes",
                   read->through),
            "write the results to a second array, or use a plain 'for'");
    }
    return (Verdict){0};
}

static Verdict check_op(const FunctionFacts *facts, const Op *op) {
    const Mode mode = facts->graph->function->cycle->mode;
    const bool is_shared = hb_for_around(op) || (op->kind == OP_CALL && mode != MODE_LOOPS);
    if (!is_shared) return (Verdict){0};
    if ((effects_of(facts, op)->traits | callee_effects_of(facts, op)->traits) & EFFECT_JUMPS) {
        return racy(location_of(facts->graph->function->cycle->unit, op->offset),
                    "it may longjmp, which cannot leave one thread for another",
                    "return an error value instead, or use HB_ITERATIVE");
    }
    if (mode == MODE_UNCHECKED) return (Verdict){0};
    Verdict verdict = check_effects(facts, callee_effects_of(facts, op), op);
    if (!verdict.reason) verdict = check_effects(facts, effects_of(facts, op), op);
    if (!verdict.reason && hb_for_around(op)) verdict = check_iterations(facts, op);
    if (!verdict.reason && op->site && can_fork(facts, op->site))
        verdict = check_siblings(facts, op->site);
    return verdict;
}

Verdict check_races(CycleFacts cycle) {
    EACH (facts, cycle) {
        EACH (op, facts->graph->ops) {
            const Verdict verdict = check_op(facts, op);
            if (verdict.reason) return verdict;
        }
    }
    return (Verdict){0};
}
