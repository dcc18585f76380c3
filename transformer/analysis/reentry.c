#include "analysis/reentry.h"

#include "analysis/claims.h"
#include "analysis/control.h"

// All that decides whether one call is made, and on which node.
typedef struct {
    const FunctionFacts *facts;
    const Symbol *node;
    Bits seen;
    LIST(const Op *) ops;
    Symbols variables;
    Accesses reads;
} Slice;

bool is_at_node(const Access *access, const Symbol *parameter) {
    const Path path = access->path;
    EACH (step, path.steps) {
        // Further nodes may lie in an open-ended array, unless it is one of links.
        if (step.member && step.member->is_open_ended &&
            !(access->type && access->type->kind == TYPE_POINTER))
            return false;
    }
    return path.root == parameter && path_depth(path) == 1 && !path.is_punned &&
           is_zero_index(path.steps.items[0].index);
}

static void add_op(Slice *slice, const Op *op) {
    if (!bits_has(slice->seen, op->number)) PUSH(slice->ops, op);
    bits_add(&slice->seen, op->number);
}

static void add_branches_over(Slice *slice, const Op *op) {
    EACH (branch, slice->facts->graph->ops) {
        if (controls(slice->facts, branch, op)) add_op(slice, branch);
    }
}

// Returns false if these effects bring in anything but the node and what all activations share.
static bool add_inputs(Slice *slice, const Effects *effects) {
    const FunctionFacts *facts = slice->facts;
    if (!only_reads(effects)) return false;
    EACH (read, effects->accesses) {
        if (read.regions.own) return false;
        PUSH(slice->reads, read);
    }
    EACH (variable, effects->uses) {
        if (variable == slice->node || contains_symbol(slice->variables, variable)) continue;
        if (variable->storage != STORAGE_VALUE || variable->lengths.count) return false;
        if (variable->parameter_number && !is_invariant(facts, variable)) return false;
        PUSH(slice->variables, variable);
        EACH (op, facts->graph->ops) {
            if (bits_has(changes_of(facts, op), variable->number)) add_op(slice, op);
        }
    }
    return true;
}

static bool find_slice(Slice *slice, const Op *call) {
    const Effects argument =
        expression_effects(call->site->caller, operand(call->node, slice->node->parameter_number));
    if (!add_inputs(slice, &argument)) return false;
    add_branches_over(slice, call);
    EACH (op, slice->ops) {
        if (op->kind == OP_CALL || op->kind == OP_ALLOCA ||
            !add_inputs(slice, effects_of(slice->facts, op)))
            return false;
        add_branches_over(slice, op);
    }
    return true;
}

// A write to what steers the call is harmless only if it comes after the call, in the same node.
// One of another type is too: this is about the serial order, in which no read can follow it.
static bool is_undisturbed(const Slice *slice, const Op *call) {
    const FunctionFacts *facts = slice->facts;
    EACH (op, facts->graph->ops) {
        EACH (write, effects_of(facts, op)->accesses) {
            if (write.kind != ACCESS_WRITE || !lies_outside(write.regions)) continue;
            EACH (read, slice->reads) {
                if (!may_be_same_kind(facts->graph->function, &write, &read)) continue;
                if (!is_at_node(&write, slice->node) || !is_at_node(&read, slice->node) ||
                    op == call || bits_has(reachable_after(op), call->number))
                    return false;
            }
        }
    }
    return true;
}

static bool is_unrevisited(const FunctionFacts *facts, const Symbol *node) {
    EACH (site, facts->graph->sites) {
        Slice slice = {.facts = facts, .node = node};
        if (site->callee && !(find_slice(&slice, site->op) && is_undisturbed(&slice, site->op)))
            return false;
    }
    return true;
}

Symbols find_unrevisited_nodes(const FunctionFacts *facts) {
    const Function *function = facts->graph->function;
    Symbols nodes = {0};
    if (function->cycle->functions.count > 1 || function->cycle->workspace_bit ||
        may_stop_short(facts))
        return nodes;
    EACH (parameter, function->parameters) {
        if (parameter->type->kind == TYPE_POINTER && is_fixed_parameter(parameter) &&
            parameter->type->element->kind == TYPE_RECORD && is_unrevisited(facts, parameter))
            PUSH(nodes, parameter);
    }
    return nodes;
}
