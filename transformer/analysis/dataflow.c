#include "analysis/dataflow.h"

#include "effects/first_use.h"
#include "support/arena.h"

Symbols values_in(const FunctionFacts *facts, Bits bits) {
    Symbols values = {0};
    EACH (value, facts->dataflow->values) {
        if (bits_has(bits, value_index)) PUSH(values, value);
    }
    return values;
}

void step_back(const FunctionFacts *facts, const Op *op, Bits *live) {
    bits_remove_all(live, overwrites_of(facts, op));
    bits_add_all(live, uses_of(facts, op));
}

static void add_value(Symbols *values, Bits *bits, Symbol *value) {
    if (value->number >= values->count || values->items[value->number] != value) {
        value->number = values->count;
        PUSH(*values, value);
    }
    bits_add(bits, value->number);
}

static void add_use(const Graph *graph, Symbols *values, Bits *uses, Symbol *local) {
    if (local->storage == STORAGE_RESIDENT) add_value(values, uses, graph->locals);
    if (local->storage == STORAGE_VALUE || local->storage == STORAGE_INDIRECT)
        add_value(values, uses, local);
    EACH (length, local->lengths) add_value(values, uses, length);
}

static void find_effects(const Function *function, const Op *op, OpFlow *flow) {
    if (op->kind == OP_CALL) {
        flow->effects = joint_effects(function, arguments_of(op->node));
        flow->callee_effects = callee_effects(function, op->node);
    } else if (op->kind == OP_DO && overwritten_by(op)) {
        flow->effects = expression_effects(function, operand(op->node, 1));
    } else if (op->node) {
        flow->effects =
            (op->kind == OP_DO ? statement_effects : expression_effects)(function, op->node);
    }
    if (op->enters_long_loop) flow->effects.traits |= EFFECT_LONG;
    if (op->copies_target || (op->kind == OP_SET && op->target->storage != STORAGE_VALUE)) {
        Node name = {.kind = NODE_NAME,
                     .symbol = op->target,
                     .type = op->target->type,
                     .location = op->location};
        PUSH(flow->effects.uses, op->target);
        PUSH(flow->effects.accesses,
             access_to(function, &name, op->copies_target ? ACCESS_READ : ACCESS_WRITE));
    }
}

static void drop_workspaces(const Cycle *cycle, Effects *effects) {
    Accesses kept = {0};
    if (effects->traits & EFFECT_MOVES && !cycle->workspace_bit) effects->traits |= EFFECT_UNSEEN;
    effects->traits &= ~(Traits)EFFECT_MOVES;
    if (!cycle->workspace_bit) return;
    EACH (access, effects->accesses) {
        if (!(access.in_workspace & cycle->workspace_bit)) PUSH(kept, access);
    }
    effects->accesses = kept;
}

// No two steps share a workspace, so all that matters is whether an operation uses one.
static void separate_workspaces(const Cycle *cycle, const Op *op, OpFlow *flow) {
    drop_workspaces(cycle, &flow->effects);
    drop_workspaces(cycle, &flow->callee_effects);
    const Nodes nodes = cycle->workspace_bit && op->node ? evaluated_nodes(op->node) : (Nodes){0};
    EACH (node, nodes) {
        if (node->workspace.reads) flow->effects.traits |= EFFECT_READS_WORKSPACE;
        if (node->workspace.writes) flow->effects.traits |= EFFECT_CHANGES_WORKSPACE;
    }
}

// As in `for (i = 0; i < n; i++)`, where `i` is declared further up.
static void drop_unexposed_uses(const Op *op, OpFlow *flow) {
    EACH (local, flow->effects.changes) {
        if (local->storage != STORAGE_VALUE || local->lengths.count || op->kind == OP_CALL)
            continue;
        const FirstUse use = first_use(op->node, local);
        if (!use.is_exposed) bits_remove(&flow->uses, local->number);
        if (!use.is_exposed && use.is_set) bits_add(&flow->overwrites, local->number);
    }
}

// What an operation may leave as it was, it passes on, if anything needs that.
static void add_values_passed_on(const FunctionFacts *facts, OpFlow *flows) {
    EACH (op, facts->graph->ops) {
        Bits passed = {0};
        bits_add_all(&passed, changes_of(facts, op));
        bits_keep_common(&passed, live_at(facts, op));
        bits_remove_all(&passed, overwrites_of(facts, op));
        bits_add_all(&flows[op->number].uses, passed);
    }
}

static void find_values(const Graph *graph, const Op *op, OpFlow *flow, Symbols *values) {
    EACH (local, flow->effects.uses) add_use(graph, values, &flow->uses, local);
    EACH (local, flow->effects.changes) add_value(values, &flow->changes, local);
    if (may_overlap_calls(graph->function->cycle)) drop_unexposed_uses(op, flow);
    if (overwritten_by(op)) {
        add_value(values, &flow->changes, overwritten_by(op));
        bits_add(&flow->overwrites, overwritten_by(op)->number);
    }
    if (op->closes_locals || op->kind == OP_PLACE) add_value(values, &flow->uses, graph->locals);
    if (op->kind != OP_PLACE) return;
    EACH (length, op->target->lengths) add_value(values, &flow->uses, length);
}

static void find_liveness(const FunctionFacts *facts, OpFlow *flows) {
    Bits live = {0};
    for (bool grew = true; grew;) {
        grew = false;
        for (size_t i = facts->graph->ops.count; i--;) {
            const Op *op = facts->graph->ops.items[i];
            bits_clear(&live);
            EACH (successor, op->successors) bits_add_all(&live, live_at(facts, successor));
            step_back(facts, op, &live);
            grew = bits_add_all(&flows[i].live, live) || grew;
        }
    }
}

static bool is_tail_call(const Graph *graph, const Op *call) {
    const Op *after = skip_nothing(call->next);
    if (after->kind != OP_RETURN || after->closes_locals) return false;
    const Type *result = called_function(call->node)->result;
    if (!same_type(result, graph->function->result)) return false;
    return after->node ? call->target && named_symbol(after->node) == call->target
                       : result->kind == TYPE_VOID;
}

// Such a parameter can be read from the first call's arguments, and needs no place in any frame.
static bool is_passed_on_unchanged(const FunctionFacts *facts, size_t index) {
    const Symbol *parameter = facts->graph->parameters.items[index];
    if (facts->graph->function->cycle->functions.count > 1 || !parameter->parameter_number ||
        parameter->type->is_volatile)
        return false;
    EACH (op, facts->graph->ops) {
        if (bits_has(changes_of(facts, op), parameter->number) ||
            (op->kind == OP_CALL && named_symbol(operand(op->node, index + 1)) != parameter))
            return false;
    }
    return true;
}

static Symbols find_saved(const FunctionFacts *facts, const Op *op) {
    const Symbols live = values_in(facts, live_at(facts, op->next));
    Symbols saved = {0};
    EACH (value, live) {
        if (value != op->target && !is_invariant(facts, value)) PUSH(saved, value);
    }
    return saved;
}

static void mark_long_steps(const Graph *graph, OpFlow *flows) {
    Ops following = {0};
    EACH (op, graph->ops) {
        flows[op->number].follows_long_step = flows[op->number].effects.traits & EFFECT_LONG;
        if (flows[op->number].follows_long_step) PUSH(following, op);
    }
    EACH (op, following) {
        EACH (successor, op->successors) {
            if (flows[successor->number].follows_long_step || op->site) continue;
            flows[successor->number].follows_long_step = true;
            PUSH(following, successor);
        }
    }
}

const Dataflow *find_dataflow(const Graph *graph, bool drops_tail_frames) {
    OpFlow *flows = NEW_ARRAY(OpFlow, graph->ops.count);
    SiteFlow *sites = NEW_ARRAY(SiteFlow, graph->sites.count);
    Dataflow *dataflow = NEW(Dataflow);
    *dataflow = (Dataflow){.ops = flows, .sites = sites};
    const FunctionFacts facts = {.graph = graph, .dataflow = dataflow};

    Bits parameters = {0};
    EACH (parameter, graph->parameters) add_value(&dataflow->values, &parameters, parameter);
    EACH (op, graph->ops) {
        find_effects(graph->function, op, &flows[op->number]);
        separate_workspaces(graph->function->cycle, op, &flows[op->number]);
        find_values(graph, op, &flows[op->number], &dataflow->values);
    }
    find_liveness(&facts, flows);
    add_values_passed_on(&facts, flows);
    EACH (parameter, graph->parameters) {
        if (is_passed_on_unchanged(&facts, parameter_index)) PUSH(dataflow->invariants, parameter);
    }
    EACH (site, graph->sites) {
        sites[site->number] = (SiteFlow){.saved = find_saved(&facts, site->op),
                                         .is_tail = drops_tail_frames && site->callee &&
                                                    is_tail_call(graph, site->op)};
    }
    mark_long_steps(graph, flows);
    return dataflow;
}
