#include "optimise/native.h"

#include "analysis/steering.h"
#include "effects/summaries.h"
#include "front/read.h"

enum {
    MAX_BYTES_ON_THE_STACK = 2048,
    MAX_FRAME_ALIGNMENT = 16, // spilled frames wait in memory from malloc
    MAX_HELPERS_LOCAL = 64,
    MAX_COPIED_TABLE = 4096,
    MAX_HEAD_OPS = 24,
    MAX_LEVELS = 5,
    MAX_NODES_OF_A_LEVEL = 160, // beside more, a call costs little
    MAX_FUNCTIONS_OF_SMALL_CYCLE = 256,
    MAX_INLINED_NODES = 2000
};

static const char *why_locals_fail(const Function *function, bool spills) {
    size_t bytes = function->result->size;
    if (function->result->alignment > MAX_FRAME_ALIGNMENT) return "its result is over-aligned";
    EACH (local, function->locals) {
        const bool is_value = !lives_in_block(local);
        if (local->type->is_variably_modified || (!local->type->size && (is_value || !spills)))
            return "it has a local of no fixed size";
        if (is_value && local->type->alignment > MAX_FRAME_ALIGNMENT && spills)
            return "it has an over-aligned local";
        if (is_value || !spills) bytes += local->type->size;
    }
    EACH (node, function->nodes) {
        if (node->kind == NODE_CALL && node->type->kind == TYPE_RECORD) bytes += node->type->size;
    }
    return bytes > MAX_BYTES_ON_THE_STACK ? "its locals are large" : NULL;
}

static bool makes_calls_in(const Graph *graph, const Loop *loop) {
    EACH (site, graph->sites) {
        if (site->callee && is_inside(site->op, loop)) return true;
    }
    return false;
}

// Nothing can tell two copies of it apart.
static bool is_small_table(const Symbol *variable) {
    const Type *type = variable->type;
    return !type->holds_pointers && is_constant_global(variable) &&
           !innermost_element(type)->is_volatile && !variable->is_address_taken &&
           !variable->has_other_name && type->size <= MAX_COPIED_TABLE;
}

static const char *why_it_fails(const Function *function, bool spills) {
    // Two copies of the code would not share these.
    EACH (node, function->nodes) {
        if (node->kind == NODE_LABEL_ADDRESS) return "it takes the address of a label";
        if (node->kind == NODE_VARIABLE && node->symbol->kind == SYMBOL_GLOBAL &&
            !node->symbol->is_extern && !is_small_table(node->symbol))
            return "it has a static local";
        if (is_alloca(node)) return "it calls alloca";
    }
    EACH (loop, function->graph->loops) {
        if (spills && loop->is_hb_for && !makes_calls_in(function->graph, loop))
            return "it has an HB_FOR without calls, which the loop runs faster";
    }
    if (function->result->kind != TYPE_VOID && !is_assignable(function->result))
        return "its result has a const member";
    return why_locals_fail(function, spills);
}

static bool may_be_reentered(const Cycle *cycle) {
    const Function *first = cycle->functions.items[0];
    EACH (function, first->activation->component) {
        EACH (node, function->nodes) {
            if (!node->call) continue;
            EACH (callee, node->call->callees) {
                const bool comes_back =
                    callee.function && callee.function->cycle == cycle &&
                    (function->cycle != cycle || callee.given != GIVEN_ARGUMENTS);
                if (comes_back) return true;
            }
        }
    }
    return first->summary->may_start_cycles;
}

// Those of the base cases' operations that a call can come to; none if they are many.
static Bits head_of(Bits base_cases, const FunctionFacts *facts) {
    const Graph *graph = facts->graph;
    Bits reached = {0};
    size_t count = 0;
    bits_add(&reached, 0);
    EACH (op, graph->ops) {
        if (!bits_has(reached, op->number) || !bits_has(base_cases, op->number)) continue;
        count += (op->kind != OP_NOTHING) + op->cases.count;
        EACH (successor, op->successors) bits_add(&reached, successor->number);
    }
    bits_keep_common(&reached, base_cases);
    return count <= MAX_HEAD_OPS ? reached : (Bits){0};
}

// The size of a helper with all that it calls written out, up to just over the limit.
static size_t inlined_size(const Function *function, size_t size) {
    size += function->nodes.count;
    EACH (node, function->nodes) {
        const Function *callee = called_function(node);
        if (size > MAX_INLINED_NODES) break;
        if (callee && callee->body && !callee->is_system && !callee->cycle)
            size = inlined_size(callee, size);
        if (callee && callee->cycle && callee->cycle != function->cycle)
            return MAX_INLINED_NODES + 1;
    }
    return size;
}

// One that is inlined takes its stack along into every activation, and every copy.
static size_t largest_local_of_helpers(Functions reached) {
    size_t largest = 0;
    EACH (helper, reached) {
        EACH (node, helper->nodes) {
            if (helper_index && node->kind == NODE_VARIABLE && node->symbol->kind == SYMBOL_LOCAL &&
                node->symbol->type->size > largest)
                largest = node->symbol->type->size;
        }
    }
    return largest;
}

static bool can_inline_helpers(const Function *function, Functions reached) {
    EACH (helper, reached) {
        if (!helper->is_system &&
            (!helper->is_in_main_file || *attributes_of(unit_of(helper), helper)))
            return false;
    }
    return reached.count > 1 && largest_local_of_helpers(reached) <= MAX_HELPERS_LOCAL &&
           inlined_size(function, 0) <= MAX_INLINED_NODES;
}

static unsigned levels_for(const Function *function) {
    const Graph *graph = function->graph;
    const size_t nodes = inlined_size(function, 0);
    if (nodes > MAX_NODES_OF_A_LEVEL || graph->locals || graph->loops.count ||
        function->summary->traits & EFFECT_LONG)
        return 1;
    // Between inlined levels, gcc moves structs through memory in ways that stall.
    EACH (parameter, graph->parameters) {
        if (parameter->type->kind == TYPE_RECORD) return 1;
    }
    unsigned levels = 1;
    for (size_t copies = 1; levels < MAX_LEVELS; levels++) {
        copies = 1 + (copies * graph->sites.count);
        if (copies * nodes > MAX_INLINED_NODES) break;
    }
    return levels;
}

// An attempt at a twig may be thrown away, so all that it does until then must be free of charge.
static bool can_try_twigs(const FunctionFacts *facts, Bits head) {
    EACH (op, facts->graph->ops) {
        if (!bits_has(head, op->number) && op->kind != OP_CALL && !leads_to_call(facts, op))
            continue;
        if (!only_reads(effects_of(facts, op))) return false;
        const Nodes nodes = op->node ? evaluated_nodes(op->node) : (Nodes){0};
        EACH (node, nodes) {
            if (node->kind == NODE_CALL && (op->kind != OP_CALL || node != op->node)) return false;
        }
    }
    return true;
}

// Such code goes on after it has left a frame, and has neither a turn nor a clock.
static bool can_leave_calls(const Function *function, const Accumulation *accumulation) {
    EACH (parameter, function->graph->parameters) {
        if (contains_symbol(accumulation->carriers, parameter)) return false;
    }
    return !(function->summary->traits &
             ~(Traits)(EFFECT_CALLS | EFFECT_ALLOCATES | EFFECT_SETS_ERRNO)) &&
           !function->cycle->workspace_bit && !may_be_reentered(function->cycle);
}

static NativeForm form_for(const Overlap *overlap, const Accumulation *accumulation) {
    if (!overlap->verdict.is_parallel) return NATIVE_SERIAL;
    return accumulation->applies ? NATIVE_LEAVES_CALLS : NATIVE_SPILLS;
}

static Native plan_native(const Overlap *overlap, const Peeling *peeling, const Switches *switches,
                          const Accumulation *accumulation) {
    const Cycle *cycle = overlap->facts.items[0]->graph->function->cycle;
    Native native = {.form = form_for(overlap, accumulation), .levels = 1};
    const bool has_frames = native.form != NATIVE_SERIAL;
    bool recurses = false;
    EACH (function, cycle->functions) {
        EACH (site, function->graph->sites) recurses = recurses || site->callee;
    }
    if (!recurses || switches->disabled[OPTIMISE_NATIVE] || switches->stage != STAGE_HEARTBEAT ||
        (native.form == NATIVE_LEAVES_CALLS &&
         !can_leave_calls(cycle->functions.items[0], accumulation)))
        return native;
    EACH (function, cycle->functions) {
        const char *why = why_it_fails(function, has_frames);
        if (why) native.why_not = format("in '%s', %s", function->name, why);
        if (why && has_frames) return (Native){.why_not = native.why_not};
        if (!why) PUSH(native.functions, function);
    }
    native.is_huge = native.functions.count > MAX_FUNCTIONS_OF_SMALL_CYCLE;
    native.may_be_reentered = may_be_reentered(cycle);
    const Function *only = cycle->functions.items[0];
    // A compiler does not inline across different attributes.
    if (cycle->functions.count > 1 || !native.functions.count || *cycle->attributes) return native;
    const Functions reached = functions_reached((Function *)only);
    if (largest_local_of_helpers(reached) > MAX_BYTES_ON_THE_STACK) return native;
    native.inlines_helpers = can_inline_helpers(only, reached);
    if (!switches->disabled[OPTIMISE_PEEL])
        native.head = head_of(base_case_ops(peeling, only), overlap->facts.items[0]);
    if (!switches->disabled[OPTIMISE_UNROLL]) native.levels = levels_for(only);
    native.has_twig = native.form == NATIVE_SPILLS && native.levels > 2 &&
                      only->graph->sites.count > 1 && bits_has(native.head, 0) &&
                      can_try_twigs(overlap->facts.items[0], native.head);
    native.levels -= native.has_twig;
    return native;
}

Native find_native(const Overlap *overlap, const Peeling *peeling, const Switches *switches,
                   const Accumulation *accumulation) {
    const Native native = plan_native(overlap, peeling, switches, accumulation);
    // The loop takes it that a call with a frame is none of the base cases that it peels.
    const bool leaves_base_cases =
        native.form == NATIVE_LEAVES_CALLS && !bits_has(native.head, 0) &&
        !switches->disabled[OPTIMISE_PEEL] &&
        bits_has(arithmetic_base_case_ops(peeling, overlap->facts.items[0]->graph->function), 0);
    return leaves_base_cases ? (Native){0} : native;
}
