#include "effects/summaries.h"

#include "effects/effects.h"
#include "effects/endings.h"
#include "effects/library.h"
#include "effects/pointers.h"
#include "front/addresses.h"
#include "front/read.h"
#include "prepare/cycle.h"
#include "support/arena.h"
#include "support/text.h"
#include "syntax/macros.h"

// Past this, further accesses of a kind are merged into one coarse one, to keep large programs
// quick.
enum { MAX_DISTINCT_ACCESSES = 64 };

static bool same_optional_type(const Type *a, const Type *b) {
    return a == b || (a && b && same_type(a, b) && a->may_alias == b->may_alias);
}

static bool covers(const Access *known, const Access *access) {
    const Clues *a = &known->clues;
    const Clues *b = &access->clues;
    return known->kind == access->kind && known->is_ordered <= access->is_ordered &&
           known->in_workspace == access->in_workspace &&
           covers_regions(known->regions, access->regions) && a->evidence == b->evidence &&
           a->atomicity == b->atomicity && a->is_update >= b->is_update &&
           a->is_rework >= b->is_rework && !a->holder <= !b->holder && a->is_moved <= b->is_moved &&
           !(b->links & ~a->links) && !(a->depends_on.parameters & ~b->depends_on.parameters) &&
           a->depends_on.varies <= b->depends_on.varies &&
           (!b->depends_on.scattered_parameters || a->depends_on.scattered_parameters) &&
           known->is_text <= access->is_text && known->overrun >= access->overrun &&
           same_shape(known->path, access->path) && same_optional_type(known->type, access->type);
}

// Callers know a global by its name, and the object that a parameter came in pointing to.
static Path path_for_callers(Path path) {
    const Symbol *root = path.root;
    const bool is_global = root && root->kind == SYMBOL_GLOBAL && !path_depth(path);
    const bool is_parameter = root && root->parameter_number && is_register(root) &&
                              root->type->kind == TYPE_POINTER && path_depth(path) == 1 &&
                              (is_assigned_once(root) || root->facts->is_stepped);
    path = is_global || is_parameter ? copy_of_path(path) : last_leg(path);
    if (!is_global && !is_parameter) path.root = NULL;
    for (size_t i = 0; i < path.steps.count; i++) {
        Step *step = &path.steps.items[i];
        // An offset could grow with each level of a recursion.
        const bool is_kept =
            step->kind == STEP_POINTER
                ? is_parameter && is_zero_index(step->index) && is_assigned_once(root)
                : is_constant_index(step->index);
        if (!is_kept) step->index = UNKNOWN_INDEX;
    }
    return path;
}

static bool add_coarsely(Summary *summary, Access access) {
    access.path = access.clues.path = (Path){0};
    access.type = NULL;
    access.is_text = access.is_ordered = false;
    if (!summary->is_coarse) access.clues.atomicity = NOT_ATOMIC;
    for (size_t i = 0; i < summary->accesses.count; i++) {
        Access *known = &summary->accesses.items[i];
        if (known->kind != access.kind || known->type || known->is_text || known->is_ordered ||
            known->in_workspace != access.in_workspace || known->path.root ||
            known->path.steps.count || known->clues.evidence != access.clues.evidence ||
            (summary->is_coarse && !known->clues.atomicity != !access.clues.atomicity))
            continue;
        Dependence *dependence = &known->clues.depends_on;
        const bool is_looser = dependence->parameters & ~access.clues.depends_on.parameters;
        dependence->parameters &= access.clues.depends_on.parameters;
        return widen_regions(&known->regions, access.regions) || is_looser;
    }
    PUSH(summary->accesses, access);
    return true;
}

static bool add_to_summary(Summary *summary, Access access) {
    // Whoever reaches the activation's own objects must first get a pointer that it wrote.
    access.regions.own = 0;
    if (is_nowhere(access.regions)) return false;
    Clues *clues = &access.clues;
    if (summary->is_coarse) {
        *clues = (Clues){.evidence = clues->evidence,
                         .atomicity = clues->atomicity,
                         .location = clues->location};
        return add_coarsely(summary, access);
    }
    // A local pointer that wanders through the parameters' memory is wherever they lead.
    if (clues->path.root && !clues->path.root->parameter_number)
        clues->depends_on.parameters |= access.regions.far;
    clues->depends_on.loops = clues->depends_on.scattered_loops = 0;
    if (clues->evidence == EVIDENCE_ASSUMED || (access.kind == ACCESS_READ && !clues->atomicity))
        *clues = (Clues){.evidence = clues->evidence,
                         .is_deferred = clues->is_deferred,
                         .location = clues->location};
    clues->path = access.path = path_for_callers(access.path);
    clues->is_deep = false;
    size_t alike = 0;
    EACH (known, summary->accesses) {
        if (covers(&known, &access)) return false;
        alike += known.kind == access.kind;
    }
    if (alike >= MAX_DISTINCT_ACCESSES) return add_coarsely(summary, access);
    PUSH(summary->accesses, access);
    return true;
}

static bool update_effects(Function *function) {
    Accesses *storage = function->activation->spare_accesses;
    Summary *summary = function->summary;
    const Effects effects = body_effects(function, *storage);
    *storage = effects.accesses;
    const Traits traits = summary->traits | (effects.traits & ~(Traits)EFFECT_CALLS);
    bool learnt = add_hazard(&summary->hazard, effects.hazard) || traits != summary->traits;
    summary->traits = traits;
    EACH (access, effects.accesses) learnt = add_to_summary(summary, access) || learnt;
    return learnt;
}

// Tarjan's search for the sets of functions that call each other.
typedef struct {
    Functions open;
    size_t visited;
    bool is_coarse;
    Accesses *spare_accesses;
} Search;

static void visit(Search *search, Function *function);

static void add_callee(Search *search, Function *caller, Node *node, Function *callee,
                       Given given) {
    read_body(callee);
    if (!callee->is_defined || callee->is_too_deep) return;
    if (!callee->summary) visit(search, callee);
    Activation *activation = callee->activation;
    if (activation->is_open && activation->lowest_reached < caller->activation->lowest_reached)
        caller->activation->lowest_reached = activation->lowest_reached;
    // Recursion that is left on the C stack may take any time.
    if (activation->is_open && (!callee->cycle || given != GIVEN_ARGUMENTS))
        callee->summary->traits |= EFFECT_LONG;
    PUSH(caller->activation->callees, callee);
    PUSH(node->call->callees, (Callee){callee->summary, given, callee->parameters.count, callee});
}

// Those whose names the function uses other than to call them, which unknown code may then call.
static Functions functions_named(const Function *function) {
    Functions named = {0};
    EACH (node, function->nodes) {
        EACH (part, node->operands) {
            if (part->kind == NODE_NAME && part->symbol->function &&
                !(node->kind == NODE_CALL && !part_index))
                PUSH(named, part->symbol->function);
        }
    }
    return named;
}

static bool asks_for_order(const Function *function) {
    return function->mode ||
           (function->is_in_main_file &&
            contains_string(words_reached(unit_of(function), function->range), "HB_ORDERED"));
}

// Whether it, or a function that it calls, plainly writes a global or uses a stream or the like.
static bool seems_to_use_state(Function *function) {
    Functions reached = {0};
    AddressMap seen = {0};
    PUSH(reached, function);
    EACH (caller, reached) {
        read_body(caller);
        EACH (node, caller->nodes) {
            const Symbol *set = assigned_variable(node);
            if (set && set->kind == SYMBOL_GLOBAL) return true;
            Function *callee = called_function(node);
            if (!callee || !address_add(&seen, callee)) continue;
            const Summary *library = library_summary(node);
            if (!library) PUSH(reached, callee);
            if (library && !callee->never_returns && library->hazard.kind) return true;
        }
    }
    return false;
}

// The pointer may lead to any function of its type in this file. One that keeps to its arguments is
// left to the promise, as unknown code is.
static void add_methods(Search *search, Function *function, Node *call) {
    if (search->is_coarse || !is_pointer_call(call)) return;
    const Functions addressed = addressed_functions(unit_of(function));
    EACH (method, addressed) {
        if (method->is_defined && (!method->cycle || method->cycle != function->cycle) &&
            same(signature_of(method).exact, signature_of_call(call).exact) &&
            ((function->cycle && asks_for_order(method)) || seems_to_use_state(method)))
            add_callee(search, function, call, method, GIVEN_ARGUMENTS);
    }
}

static void find_callees(Search *search, Function *function, Node *node, Functions named) {
    node->call = NEW(CallFacts);
    Function *callee = node->kind == NODE_VARIABLE ? node->symbol->cleanup : called_function(node);
    if (callee) read_body(callee);
    const Summary *library = node->kind == NODE_VARIABLE ? NULL : library_summary(node);
    if (callee && !library) {
        add_callee(search, function, node, callee,
                   node->kind == NODE_VARIABLE ? GIVEN_VARIABLE : GIVEN_ARGUMENTS);
    }
    if (!node->call->callees.count) {
        PUSH(node->call->callees,
             (Callee){library ? library : unknown_summary(node),
                      node->kind == NODE_VARIABLE ? GIVEN_VARIABLE : GIVEN_ARGUMENTS, SIZE_MAX,
                      NULL});
    }
    if (comparison_function(node)) {
        add_callee(search, function, node, comparison_function(node), GIVEN_ELEMENTS);
    } else if (library && library->written.unknown) {
        // Another file may replace a weak function, or may not.
        if (callee && callee->is_weak) add_callee(search, function, node, callee, GIVEN_ARGUMENTS);
        EACH (callback, named) add_callee(search, function, node, callback, GIVEN_ANYTHING);
        add_methods(search, function, node);
    }
    if (!library && node->kind == NODE_CALL &&
        node->call->callees.items[0].summary->written.unknown) {
        const Nodes arguments = arguments_of(node);
        EACH (argument, arguments) {
            const Symbol *given = named_symbol(uncast(argument));
            if (given && given->function)
                add_callee(search, function, node, given->function, GIVEN_ANYTHING);
        }
    }
    if (node->type->holds_pointers && node->kind != NODE_VARIABLE)
        node->call->object = new_object(function->activation);
}

static bool is_stale(const Activation *activation) {
    EACH (callee, activation->callees) {
        if (callee->activation->changed_at >= activation->updated_at) return true;
    }
    return !activation->updated_at;
}

// Updates each, and again whenever one that it calls has changed.
static void settle(Functions functions, bool (*update)(Function *)) {
    size_t now = 0;
    for (bool learnt = true; learnt;) {
        learnt = false;
        EACH (member, functions) {
            if (!is_stale(member->activation)) continue;
            member->activation->updated_at = ++now;
            if (!update(member)) continue;
            member->activation->changed_at = now;
            learnt = true;
        }
    }
    EACH (member, functions) member->activation->updated_at = member->activation->changed_at = 0;
}

static bool may_start_cycle(const Function *function) {
    EACH (node, function->nodes) {
        if (!node->call) continue;
        EACH (callee, node->call->callees) {
            const Cycle *cycle = callee.function ? callee.function->cycle : NULL;
            if (cycle && cycle != function->cycle) return true;
            if (callee.function ? callee.summary->may_start_cycles
                                : callee.summary->traits & EFFECT_UNSEEN)
                return true;
        }
    }
    return false;
}

static void close_component(Search *search, const Function *root) {
    Functions members = {0};
    do {
        PUSH(members, search->open.items[--search->open.count]);
        LAST(members)->activation->is_open = false;
    } while (LAST(members) != root);
    bool may_start_cycles = false;
    EACH (member, members) may_start_cycles = may_start_cycles || may_start_cycle(member);
    EACH (member, members) {
        member->summary->may_start_cycles = may_start_cycles;
        member->activation->component = members;
    }
    settle(members, propagate_pointers);
    EACH (member, members) find_endings(member);
    settle(members, update_effects);
}

// A wait covers the rest of the list or block that it starts.
static void find_awaited(const Function *function) {
    EACH (node, function->nodes) {
        const bool is_sequence = node->kind == NODE_BLOCK || is_operator(node, NODE_BINARY, ",");
        const Function *first =
            is_sequence && node->operands.count ? called_function(operand(node, 0)) : NULL;
        if (first && same(first->name, AWAIT_TURN) && !node->suspends)
            PUSH(function->activation->awaited, node->range);
    }
}

static void visit(Search *search, Function *function) {
    function->summary = NEW(Summary);
    function->summary->is_coarse = search->is_coarse;
    survey_variables(function);
    start_pointers(function);
    if (unit_of(function)->effect_functions.count && function->is_in_main_file)
        find_awaited(function);
    Activation *activation = function->activation;
    const size_t order = activation->lowest_reached = ++search->visited;
    activation->is_open = true;
    activation->spare_accesses = search->spare_accesses;
    PUSH(search->open, function);
    const Functions named = functions_named(function);
    EACH (node, function->nodes) {
        if (node->kind == NODE_CALL || node->kind == NODE_BUILTIN || node->kind == NODE_ASM ||
            (node->kind == NODE_VARIABLE && node->symbol->has_cleanup))
            find_callees(search, function, node, named);
    }
    if (activation->lowest_reached == order) close_component(search, function);
}

static void summarise(const Cycle *cycle, Accesses *spare_accesses) {
    Search search = {.is_coarse = !may_overlap_calls(cycle), .spare_accesses = spare_accesses};
    EACH (function, cycle->functions) {
        if (!function->summary) visit(&search, function);
    }
}

void summarise_cycles(Cycles cycles) {
    Accesses *spare_accesses = NEW(Accesses);
    EACH (cycle, cycles) {
        if (may_overlap_calls(cycle)) summarise(cycle, spare_accesses);
    }
    EACH (cycle, cycles) summarise(cycle, spare_accesses);
}

Functions functions_reached(Function *function) {
    Functions reached = {0};
    AddressMap seen = {0};
    PUSH(reached, function);
    address_add(&seen, function);
    EACH (caller, reached) {
        EACH (callee, caller->activation->callees) {
            if (address_add(&seen, callee)) PUSH(reached, callee);
        }
    }
    return reached;
}

void summarise_again(Function *function) {
    const Functions reached = functions_reached(function);
    EACH (member, reached) {
        member->summary->accesses = (Accesses){0};
        member->summary->traits &= ~(Traits)EFFECT_UNSEEN;
    }
    settle(reached, update_effects);
}
