// Finds the strongly connected components of the call graph (Tarjan), starting from the functions
// that the user asked for. Only bodies that those can reach are ever read.
#include "front/read.h"
#include "prepare/cycle.h"
#include "support/arena.h"
#include "syntax/macros.h"

#include <limits.h>
#include <stdlib.h>

typedef struct {
    Unit *unit;
    const Selection *selection;
    Functions open;
    unsigned visited;
    Cycles cycles;
} Search;

bool is_recursive_call(const Function *caller, const Node *node) {
    const Function *callee = called_function(node);
    return callee && callee->cycle == caller->cycle;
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
    EACH (member, cycle->functions) member->cycle = cycle;
    PUSH(search->cycles, cycle);
}

static bool is_followed(const Function *function) {
    return function && function->is_defined && !function->is_system && !function->is_left_alone;
}

static void visit(Search *search, Function *function) {
    read_body(function);
    function->visit_order = function->lowest_reached = ++search->visited;
    PUSH(search->open, function);
    bool calls_itself = false;
    EACH (node, function->nodes) {
        Function *callee = called_function(node);
        if (!is_followed(callee)) continue;
        if (callee == function) calls_itself = true;
        if (!callee->visit_order) visit(search, callee);
        const bool is_open = callee->visit_order != UINT_MAX;
        if (is_open && callee->lowest_reached < function->lowest_reached) {
            function->lowest_reached = callee->lowest_reached;
        }
    }
    if (function->lowest_reached == function->visit_order)
        close_component(search, function, calls_itself);
}

static int compare_cycles(const void *a, const void *b) {
    return compare_positions((const void *)(*(Cycle *const *)a)->functions.items,
                             (const void *)(*(Cycle *const *)b)->functions.items);
}

Cycles find_cycles(Unit *unit, const Selection *selection, Strings left_alone) {
    Search search = {.unit = unit, .selection = selection};
    EACH (function, unit->functions) {
        function->cycle = NULL;
        function->visit_order = 0;
        function->is_left_alone = contains_string(left_alone, function->name);
        if (contains_string(selection->parallel_names, function->name))
            function->mode = MODE_PARALLEL;
        if (contains_string(selection->search_names, function->name)) function->mode = MODE_SEARCH;
        if (contains_string(selection->iterative_names, function->name))
            function->mode = MODE_ITERATIVE;
    }
    EACH (function, unit->functions) {
        const bool is_wanted =
            function->mode || selection->iterative_all || spells_hb_for(unit, function);
        if (is_wanted && !function->visit_order && is_followed(function)) visit(&search, function);
    }
    if (search.cycles.count) {
        qsort((void *)search.cycles.items, search.cycles.count, sizeof(Cycle *), compare_cycles);
    }
    return search.cycles;
}
