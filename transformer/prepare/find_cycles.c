// Finds the strongly connected components of the call graph (Tarjan), starting from the functions
// that the user asked for. Only bodies that those can reach are ever read.
//
// A call through a pointer counts as a call of each candidate of its type. Which functions are
// candidates depends on the cycles without those calls, so the search is then made again.
#include "front/addresses.h"
#include "front/read.h"
#include "prepare/cycle.h"
#include "support/arena.h"
#include "syntax/macros.h"

#include <limits.h>
#include <stdlib.h>

// A pointer is tested against each in turn, so --iterative-all leaves a call that has more.
enum { MAX_UNANNOTATED_TARGETS = 64 };

typedef struct {
    Unit *unit;
    const Selection *selection;
    Exclusions exclusions;
    Functions annotated, unannotated; // the candidates
    Map is_annotated, overlaps;       // the functions that are or do so by direct calls alone
    bool has_pointer_calls;
    Functions open;
    unsigned visited;
    Cycles cycles;
} Search;

bool is_recursive_call(const Function *caller, const Node *node) {
    const Function *callee = called_function(node);
    return callee && callee->cycle == caller->cycle;
}

Functions targets_in_cycle(const Function *caller, const Node *call) {
    Functions targets = {0};
    EACH (target, call->targets) {
        if (caller->cycle && target->cycle == caller->cycle) PUSH(targets, target);
    }
    return targets;
}

Nodes followed_calls(const Function *function) {
    Nodes calls = {0};
    EACH (node, function->nodes) {
        if (targets_in_cycle(function, node).count) PUSH(calls, node);
    }
    return calls;
}

bool calls_other_cycle(const Function *caller, const Node *node) {
    const Function *callee = called_function(node);
    return callee && callee->cycle && callee->cycle != caller->cycle && !callee->cycle->is_optional;
}

bool may_overlap_calls(const Cycle *cycle) { return cycle->mode != MODE_ITERATIVE; }

static bool spells_hb_for(const Unit *unit, const Function *function) {
    if (!map_get(&unit->macros, "HB_FOR")) return false;
    if (!function->is_in_main_file) return has_word_in_file(function, "HB_FOR");
    for (size_t i = invocation_from(unit, function->range.start);
         i < unit->invocations.count && unit->invocations.items[i].start < function->range.end;
         i++) {
        if (contains_string(words_reached(unit, unit->invocations.items[i]), "HB_FOR")) return true;
    }
    return false;
}

static int compare_positions(const void *a, const void *b) {
    const size_t left = (*(Function *const *)a)->range.start;
    const size_t right = (*(Function *const *)b)->range.start;
    return (left > right) - (left < right);
}

static void close_component(Search *search, const Function *root, bool calls_itself) {
    Cycle *cycle = NEW(Cycle);
    cycle->unit = search->unit;
    do {
        Function *member = search->open.items[--search->open.count];
        member->visit_order = UINT_MAX;
        PUSH(cycle->functions, member);
    } while (LAST(cycle->functions) != root);
    qsort((void *)cycle->functions.items, cycle->functions.count, sizeof(Function *),
          compare_positions);

    bool has_loops = false;
    cycle->name = cycle->functions.items[0]->name;
    EACH (member, cycle->functions) {
        has_loops = has_loops || spells_hb_for(search->unit, member);
        if (member->mode <= cycle->mode) continue;
        cycle->mode = member->mode;
        cycle->name = member->name;
    }
    const bool is_recursive = calls_itself || cycle->functions.count > 1;
    if (!cycle->mode && has_loops) cycle->mode = MODE_LOOPS;
    if (!cycle->mode && is_recursive && search->selection->iterative_all) {
        cycle->mode = MODE_ITERATIVE;
        cycle->is_optional = true;
    }
    if (!cycle->mode ||
        !(is_recursive || (has_loops && may_overlap_calls(cycle)) || root->is_too_deep))
        return;
    EACH (member, cycle->functions) {
        member->cycle = cycle;
        member->place_in_cycle = member_index;
    }
    PUSH(search->cycles, cycle);
}

static bool is_followed(const Function *function) {
    return function && function->is_defined && !function->is_system && !function->is_left_alone;
}

static bool is_searched(const Search *search, const Function *function) {
    return is_followed(function) && !map_get(&search->exclusions.acyclic, function->name);
}

static Functions matching(Functions candidates, Signature call) {
    Functions found = {0};
    EACH (candidate, candidates) {
        if (may_be_called_as(signature_of(candidate), call)) PUSH(found, candidate);
    }
    return found;
}

static Functions find_targets(Search *search, const Function *caller, const Node *call) {
    if (search->unit->has_direct_calls ||
        contains_string(search->exclusions.unfollowed, caller->name) ||
        same(token_before(search->unit, call->range.start), "HB_ORDERED"))
        return (Functions){0};
    search->has_pointer_calls = true;
    const Signature signature = signature_of_call(call);
    Functions targets = {0};
    const Functions annotated = matching(search->annotated, signature);
    EACH (target, annotated) {
        // To a function that recurses by name, a helper that calls a callback is no sibling call.
        if (map_get(&search->is_annotated, caller->name) ||
            !map_get(&search->overlaps, target->name))
            PUSH(targets, target);
    }
    const Functions others = matching(search->unannotated, signature);
    EACH (other, others) {
        if (others.count <= MAX_UNANNOTATED_TARGETS) PUSH(targets, other);
    }
    return targets;
}

static void visit(Search *search, Function *function);

// Returns whether the function calls itself so.
static bool follow(Search *search, Function *function, Function *callee) {
    if (!is_searched(search, callee)) return false;
    if (!callee->visit_order) visit(search, callee);
    const bool is_open = callee->visit_order != UINT_MAX;
    if (is_open && callee->lowest_reached < function->lowest_reached)
        function->lowest_reached = callee->lowest_reached;
    return callee == function;
}

static void visit(Search *search, Function *function) {
    read_body(function);
    normalise(function);
    function->visit_order = function->lowest_reached = ++search->visited;
    PUSH(search->open, function);
    bool calls_itself = false;
    EACH (node, function->nodes) {
        if (is_pointer_call(node)) node->targets = find_targets(search, function, node);
        calls_itself = follow(search, function, called_function(node)) || calls_itself;
        EACH (target, node->targets)
            calls_itself = follow(search, function, target) || calls_itself;
    }
    if (function->lowest_reached == function->visit_order)
        close_component(search, function, calls_itself);
}

static int compare_cycles(const void *a, const void *b) {
    return compare_positions((const void *)(*(Cycle *const *)a)->functions.items,
                             (const void *)(*(Cycle *const *)b)->functions.items);
}

// Unannotated functions must not come under a promise by the mere type of a pointer.
static bool is_settled(const Search *search, const Function *function) {
    if (!search->unannotated.count) return false;
    return function->cycle ? may_overlap_calls(function->cycle)
                           : function->mode && function->mode != MODE_ITERATIVE;
}

static void search_all(Search *search) {
    const Cycles earlier = search->cycles;
    search->cycles = (Cycles){0};
    EACH (cycle, earlier) {
        if (is_settled(search, cycle->functions.items[0])) PUSH(search->cycles, cycle);
    }
    EACH (function, search->unit->functions) {
        function->visit_order = is_settled(search, function) ? UINT_MAX : 0;
        if (!function->visit_order) function->cycle = NULL;
    }
    EACH (function, search->unit->functions) {
        const bool is_wanted = function->mode || search->selection->iterative_all ||
                               spells_hb_for(search->unit, function);
        if (is_wanted && !function->visit_order && is_searched(search, function))
            visit(search, function);
    }
}

// Another file may take its address. That is no reason to disturb calls that overlap as they are.
static bool may_be_addressed_elsewhere(const Function *function) {
    return function->is_external && function->mode &&
           !(function->cycle && may_overlap_calls(function->cycle));
}

static void search_through_pointers(Search *search) {
    Functions unannotated = {0};
    addressed_functions(search->unit);
    EACH (function, search->unit->functions) {
        const Cycle *cycle = function->cycle;
        const bool is_annotated =
            function->mode || (cycle && !cycle->is_optional && cycle->mode != MODE_LOOPS);
        if (is_annotated) set_add(&search->is_annotated, function->name);
        if (cycle && may_overlap_calls(cycle)) set_add(&search->overlaps, function->name);
        if (!is_followed(function) || function->is_weak || function->is_variadic ||
            map_get(&search->unit->macros, function->name) ||
            !(function->is_addressed || may_be_addressed_elsewhere(function)))
            continue;
        Functions *candidates = is_annotated ? &search->annotated : &unannotated;
        PUSH(*candidates, function);
    }
    if (search->annotated.count) search_all(search);
    if (!search->selection->iterative_all || !unannotated.count) return;
    search->unannotated = unannotated;
    search_all(search);
}

Cycles find_cycles(Unit *unit, const Selection *selection, Exclusions exclusions) {
    Search search = {.unit = unit, .selection = selection, .exclusions = exclusions};
    EACH (function, unit->functions) {
        function->refusal = (Refusal){0};
        function->is_left_alone = contains_string(exclusions.left_alone, function->name);
        if (contains_string(selection->parallel_names, function->name))
            function->mode = MODE_PARALLEL;
        if (contains_string(selection->search_names, function->name)) function->mode = MODE_SEARCH;
        if (contains_string(selection->iterative_names, function->name))
            function->mode = MODE_ITERATIVE;
    }
    search_all(&search);
    if (search.has_pointer_calls) search_through_pointers(&search);
    if (search.cycles.count) {
        qsort((void *)search.cycles.items, search.cycles.count, sizeof(Cycle *), compare_cycles);
        find_prototypes(search.unit);
    }
    return search.cycles;
}
