#include "driver/rounds.h"

#include "effects/summaries.h"
#include "emit/pointer_calls.h"
#include "front/paste.h"
#include "front/read.h"
#include "optimise/plan.h"
#include "sharing/bounds.h"
#include "sharing/workspaces.h"
#include "support/arena.h"
#include "support/diagnostics.h"
#include "support/files.h"

#include <string.h>

// Each round expands a whole invocation, so more are needed only for macros in system macros.
enum { MAX_EXPANSION_ROUNDS = 12 };

typedef struct {
    const Options *options;
    Unit *unit;
    Arena *home;  // the caller's
    Arena *arena; // of the unit, if that is an expanded one that nothing will go back to
    Exclusions exclusions;
    unsigned expansion_rounds;
    Cycles cycles;

    Map by_pointer; // the functions of the cycles that have followed calls
    // The last unit in which nothing was done about those calls. A refusal changes where they lead,
    // and so goes back to it.
    Unit *with_pointers;
    unsigned rounds_with_pointers;
} Run;

static bool is_refused(const Cycle *cycle) {
    EACH (function, cycle->functions) {
        if (function->refusal.reason) return true;
    }
    return false;
}

static void prepare(Cycle *cycle, Edits *expansions) {
    if (is_refused(cycle)) return;
    EACH (function, cycle->functions) read_annotations(function);
    find_attributes(cycle);
    EACH (function, cycle->functions) mark_splits(function);
    place_locals(cycle);
    EACH (function, cycle->functions) expose_hidden(function, expansions);
}

static void report_refusal(const Run *run, const Function *function, bool is_by_pointer) {
    const Refusal *refusal = &function->refusal;
    const Cycle *cycle = function->cycle;
    const bool is_helper = !function->mode && cycle->functions.count > 1;
    if (cycle->is_optional || is_by_pointer || (is_helper && refusal->may_stay)) {
        // Release 1.0.0 knew only direct calls in the main file, and warned under --iterative-all.
        const bool is_old = cycle->is_optional && !is_by_pointer &&
                            same(refusal->where.path, run->unit->source->path);
        (is_old ? report_warning : report_new_warning)(refusal->where, "'%s' is left recursive: %s",
                                                       function->name, refusal->reason);
    } else {
        report_error(refusal->where, "cannot transform '%s': %s", function->name, refusal->reason);
    }
    report_note(refusal->where, "%s", refusal->way_out);
}

// The list outlasts the function's unit.
static void add_name(const Run *run, Strings *names, const Function *function) {
    Arena *own = use_arena(run->home);
    PUSH(*names, copy_string(function->name));
    use_arena(own);
}

// The pointer may never lead there, so it is no reason for an error.
static void stop_following(Run *run, const Cycle *cycle) {
    EACH (function, cycle->functions) add_name(run, &run->exclusions.unfollowed, function);
}

static bool has_member_by_pointer(const Run *run, const Cycle *cycle) {
    EACH (function, cycle->functions) {
        if (map_get(&run->by_pointer, function->name)) return true;
    }
    return false;
}

// Returns whether there were any.
static bool report_refusals(Run *run) {
    bool found = false;
    EACH (cycle, run->cycles) {
        const bool is_by_pointer = has_member_by_pointer(run, cycle);
        EACH (function, cycle->functions) {
            if (!function->refusal.reason) continue;
            found = true;
            run->exclusions.acyclic = (Map){0};
            if (is_by_pointer && (function->mode || !map_get(&run->by_pointer, function->name))) {
                stop_following(run, cycle);
            } else {
                report_refusal(run, function, is_by_pointer);
                add_name(run, &run->exclusions.left_alone, function);
            }
        }
    }
    return found;
}

// Brackets round a lone name are the expander's way to keep it from expanding again.
static const char *meaning_of(const Function *function) {
    const char *printed = preprocessed_function(function);
    const Tokens tokens = tokenize(printed, strlen(printed));
    Strings words = {0};
    EACH (token, tokens) {
        if (same(token.text, ")") && words.count > 1 && same(words.items[words.count - 2], "(")) {
            words.items[words.count - 2] = LAST(words);
            words.count--;
        } else {
            PUSH(words, token.text);
        }
    }
    return join(words, " ");
}

static bool mean_the_same(const Function *a, const Function *b) {
    Arena *scratch = new_arena();
    Arena *own = use_arena(scratch);
    const bool is_same = same(meaning_of(a), meaning_of(b));
    use_arena(own);
    free_arena(scratch);
    return is_same;
}

static bool holds_expansion(const Function *function, Edits expansions, size_t *offset) {
    EACH (expansion, expansions) {
        *offset = expansion.range.start;
        if (range_contains(function->range, expansion.range)) return true;
    }
    return false;
}

// The expansions are hbgen's own, so each function that they touch must still mean the same to
// clang.
static Unit *expand_macros(Run *run, Edits expansions) {
    sort_edits(&expansions);
    Unit *expanded = run->expansion_rounds++ < MAX_EXPANSION_ROUNDS
                         ? read_expanded_unit(run->unit, expansions)
                         : NULL;
    const bool is_comparable = expanded && expanded->functions.count == run->unit->functions.count;
    EACH (function, run->unit->functions) {
        size_t offset = 0;
        if (!function->cycle || !holds_expansion(function, expansions, &offset)) continue;
        if (is_comparable && mean_the_same(function, expanded->functions.items[function_index]))
            continue;
        refuse(function, offset,
               "it needs a macro expanded, and hbgen cannot reproduce the expansion exactly",
               "write out the macros that hide calls, jumps or declarations, or preprocess the "
               "file first");
    }
    return expanded;
}

// Neither an expansion nor a direct call makes a new cycle. Where calls may overlap, sharing/ asks
// about all the functions that the search reads.
static void exclude_acyclic(Run *run) {
    EACH (cycle, run->cycles) {
        if (may_overlap_calls(cycle)) return;
    }
    Arena *own = use_arena(run->home);
    EACH (function, run->unit->functions) {
        if (!function->cycle) set_add(&run->exclusions.acyclic, lasting_string(function->name));
    }
    use_arena(own);
}

// What the next unit needs of the current one, which may be freed by then.
static const Unit *lasting_text(const Run *run) {
    return run->arena ? text_of_expanded(run->unit) : run->unit;
}

static void go_on_to(Run *run, Unit *unit, Arena *arena) {
    use_arena(arena ? arena : run->home);
    if (run->arena) free_arena(run->arena);
    run->unit = unit;
    run->arena = arena;
}

// Goes on to the expanded unit, or else reports refusals.
static bool try_expanding(Run *run, Edits expansions, bool expands_definitions) {
    Arena *own = use_arena(run->home);
    const Unit *text = lasting_text(run);
    Arena *next = new_arena();
    use_arena(next);
    Unit *expanded = expand_macros(run, expansions);
    if (report_refusals(run)) {
        use_arena(own);
        free_arena(next);
        return false;
    }
    expanded->unexpanded = text;
    expanded->is_output_base = expands_definitions;
    exclude_acyclic(run);
    go_on_to(run, expanded, next);
    return true;
}

// Routes can be followed only in summarised functions, and what they show changes the lowering.
static void apply_annotations(const Run *run) {
    size_t marked = 0;
    EACH (cycle, run->cycles) {
        if (cycle->bounds.count && !is_refused(cycle)) check_bounds(cycle);
        if (!cycle->workspaces.count || is_refused(cycle)) continue;
        mark_workspaces(cycle, marked++);
        if (!is_refused(cycle)) lower_cycle(cycle, &run->options->switches);
    }
}

static Cycles cycles_by_pointer(Run *run) {
    Cycles found = {0};
    if (!run->with_pointers) run->by_pointer = (Map){0};
    EACH (cycle, run->cycles) {
        bool has_calls = false;
        EACH (function, cycle->functions) has_calls = has_calls || followed_calls(function).count;
        if (!has_calls) continue;
        Arena *own = use_arena(run->home);
        EACH (function, cycle->functions) set_add(&run->by_pointer, copy_string(function->name));
        use_arena(own);
        PUSH(found, cycle);
    }
    return found;
}

static void keep_with_pointers(Run *run) {
    if (run->with_pointers) return;
    run->with_pointers = run->unit;
    run->rounds_with_pointers = run->expansion_rounds;
    run->arena = NULL;
}

static void prepare_followed_calls(const Cycle *cycle, Edits *expansions) {
    EACH (function, cycle->functions) refuse_unsupported(function);
    if (is_refused(cycle)) return;
    EACH (function, cycle->functions) expose_followed_calls(function, expansions);
}

// Returns whether it could.
static bool make_calls_direct(Run *run, Cycles cycles) {
    const DirectCalls calls = write_direct_calls(cycles);
    bool has_refusals = false;
    EACH (cycle, cycles) {
        if (is_refused(cycle)) stop_following(run, cycle);
        has_refusals = has_refusals || is_refused(cycle);
    }
    if (has_refusals) return false;
    Arena *own = use_arena(run->home);
    const Unit *text = lasting_text(run);
    Arena *next = new_arena();
    use_arena(next);
    Unit *direct = read_expanded_unit(run->unit, calls.edits);
    if (!direct) {
        use_arena(own);
        EACH (cycle, cycles) stop_following(run, cycle);
        return false;
    }
    direct->has_direct_calls = true;
    direct->is_output_base = calls.has_functions;
    direct->unexpanded = text;
    exclude_acyclic(run);
    go_on_to(run, direct, next);
    return true;
}

// `are_trees_marked` is about the current unit. The one with pointers never has been prepared.
static void start_over(Run *run, bool are_trees_marked) {
    run->exclusions.acyclic = (Map){0};
    if (run->with_pointers) {
        run->expansion_rounds = run->rounds_with_pointers;
        Unit *unit = run->with_pointers;
        run->with_pointers = NULL;
        go_on_to(run, unit, NULL);
    } else if (are_trees_marked) {
        run->unit = read_again(run->unit);
    }
}

static bool are_all_optional(Cycles cycles) {
    EACH (cycle, cycles) {
        if (!cycle->is_optional) return false;
    }
    return true;
}

// Returns false if the passes must start over.
static bool try_lowering(Run *run) {
    Edits expansions = {0};
    run->cycles = find_cycles(run->unit, &run->options->selection, run->exclusions);
    const Cycles by_pointer = cycles_by_pointer(run);
    EACH (cycle, run->cycles) {
        EACH (function, cycle->functions) expose_definition(function, &expansions);
    }
    const bool expands_definitions = expansions.count > 0;
    if (!expands_definitions && by_pointer.count) {
        EACH (cycle, by_pointer) prepare_followed_calls(cycle, &expansions);
    } else if (!expands_definitions) {
        Cycles refused = {0};
        EACH (cycle, run->cycles) {
            EACH (function, cycle->functions) refuse_unsupported(function);
            if (is_refused(cycle)) PUSH(refused, cycle);
        }
        // The trees are still unmarked, so they need not be read again.
        if (!run->with_pointers && are_all_optional(refused) && report_refusals(run)) return false;
        EACH (cycle, run->cycles) prepare(cycle, &expansions);
    }
    bool has_refusals = report_refusals(run);
    if (!has_refusals && !expands_definitions && by_pointer.count) keep_with_pointers(run);
    if (!has_refusals && expansions.count) {
        if (try_expanding(run, expansions, expands_definitions)) return false;
        has_refusals = true;
    }
    if (!has_refusals && by_pointer.count) {
        if (make_calls_direct(run, by_pointer)) return false;
        has_refusals = true;
    }
    if (!has_refusals) {
        refuse_stack_guards(run->cycles);
        summarise_cycles(run->cycles);
        EACH (cycle, run->cycles) lower_cycle(cycle, &run->options->switches);
        apply_annotations(run);
        has_refusals = report_refusals(run);
    }
    if (has_refusals) start_over(run, !expands_definitions && !by_pointer.count);
    return !has_refusals;
}

// Shared effects, workspaces and exits are edited in helpers too, so the parts of a unity build
// must be as open to that as one file is.
static void add_helpers_in_sources(const Cycle *cycle, Functions *wanted) {
    Functions reached = {0};
    Map seen = {0};
    EACH (member, cycle->functions) PUSH(reached, member);
    EACH (function, reached) {
        if (!function->is_in_main_file && same(extension_of(function->location.path), ".c"))
            PUSH(*wanted, function);
        EACH (node, function->nodes) {
            Function *callee = called_function(node);
            if (!callee || callee->is_system || !callee->body || map_get(&seen, callee->name))
                continue;
            set_add(&seen, callee->name);
            PUSH(reached, callee);
        }
    }
}

Unit *with_cycles_in_main_file(Unit *unit, const Selection *selection, Arena *home,
                               Strings *pasted) {
    const Cycles cycles = find_cycles(unit, selection, (Exclusions){0});
    Functions wanted = {0};
    EACH (cycle, cycles) {
        EACH (function, cycle->functions) PUSH(wanted, function);
        if (may_overlap_calls(cycle)) add_helpers_in_sources(cycle, &wanted);
    }
    Arena *own = use_arena(home);
    Unit *whole = read_with_files_pasted(unit, wanted, pasted);
    use_arena(own);
    return whole ? whole : unit;
}

Lowered lower_in_rounds(Unit *unit, const Options *options) {
    Run run = {.options = options, .unit = unit, .home = current_arena()};
    while (!errors_reported() && !try_lowering(&run)) continue;
    bool overlaps = false;
    EACH (cycle, run.cycles) overlaps = overlaps || may_overlap_calls(cycle);
    if (overlaps && !errors_reported()) report_stray_marks(run.unit);
    use_arena(run.home);
    return (Lowered){run.unit, run.cycles, run.with_pointers ? run.with_pointers : run.unit};
}
