#include "prepare/call_graph.h"

#include "front/addresses.h"
#include "front/read.h"
#include "prepare/cycle.h"
#include "support/arena.h"

typedef struct {
    Unit *unit;
    Functions reached;
    Map has_reached;
    bool needs_addresses;
} Survey;

static bool is_own(const Function *function) {
    return function->is_defined && !function->is_system;
}

static const char *key_of(const Unit *unit, const Function *function) {
    return is_own(function) ? format("%s:%s", unit->source->path, function->name) : function->name;
}

// Returns its key.
static const char *reach(Survey *survey, Function *function) {
    if (is_own(function) && !map_get(&survey->has_reached, function->name)) {
        set_add(&survey->has_reached, function->name);
        PUSH(survey->reached, function);
    }
    return key_of(survey->unit, function);
}

static Link pointer_link(Survey *survey, const Function *caller, const Node *call) {
    Link link = {CALLS_BY_POINTER, call->location, .through = called_pointer(call),
                 .signature = signature_of_call(call)};
    const Functions followed = targets_in_cycle(caller, call);
    EACH (target, followed) PUSH(link.followed, reach(survey, target));
    const Functions addressed = addressed_functions(survey->unit);
    EACH (target, addressed) {
        if (may_be_called_as(signature_of(target), link.signature)) reach(survey, target);
    }
    survey->needs_addresses = true;
    return link;
}

static bool calls_back_on_another_stack(const Function *function) {
    return is_one_of(function->name,
                     "pthread_create thrd_create atexit at_quick_exit on_exit signal "
                     "makecontext pthread_atfork pthread_key_create tss_create");
}

static void add_handovers(Survey *survey, Routine *routine, const Node *call) {
    const Function *callee = called_function(call);
    if (is_own(callee) || calls_back_on_another_stack(callee)) return;
    for (size_t i = 1; i < call->operands.count; i++) {
        const Node *argument = uncast(operand(call, i));
        if (is_operator(argument, NODE_UNARY, "&")) argument = operand(argument, 0);
        const Symbol *named = named_symbol(argument);
        if (!named || !named->function) continue;
        PUSH(routine->links,
             {HANDS_OVER, call->location, reach(survey, named->function), .through = callee->name});
    }
}

static Routine *routine_of(Survey *survey, Function *function) {
    read_body(function);
    Routine *routine = NEW(Routine);
    *routine = (Routine){.key = key_of(survey->unit, function),
                         .name = function->name,
                         .file = survey->unit->source->path,
                         .location = function->location,
                         .loop = function->cycle,
                         .is_annotated = function->mode != MODE_NONE,
                         .is_iterative = function->mode == MODE_ITERATIVE,
                         .is_left_alone = function->is_left_alone,
                         .is_external = function->is_external};
    EACH (node, function->nodes) {
        if (is_pointer_call(node)) PUSH(routine->links, pointer_link(survey, function, node));
        if (!called_function(node)) continue;
        PUSH(routine->links,
             {CALLS_BY_NAME, node->location, .callee = reach(survey, called_function(node))});
        add_handovers(survey, routine, node);
    }
    return routine;
}

void add_to_call_graph(CallGraph *graph, Unit *unit, Functions roots) {
    Survey survey = {.unit = unit, .needs_addresses = roots.count == unit->functions.count};
    EACH (root, roots) reach(&survey, root);
    EACH (function, survey.reached) PUSH(graph->routines, routine_of(&survey, function));
    const Functions addressed = survey.needs_addresses ? addressed_functions(unit) : (Functions){0};
    EACH (function, addressed)
        PUSH(graph->addresses, {key_of(unit, function), signature_of(function)});
}
