// The passes, in order. They run once for each view of the file.
#include "driver/transform.h"

#include "analysis/control.h"
#include "driver/plans.h"
#include "driver/remaining.h"
#include "effects/endings.h"
#include "emit/assemble.h"
#include "emit/build.h"
#include "emit/reports.h"
#include "front/read.h"
#include "sharing/advice.h"
#include "support/arena.h"
#include "support/diagnostics.h"

#include <string.h>

static void report_calls(Obstacle obstacle) {
    const Op *later = next_call(obstacle.op);
    if (!later) return;
    report_note(obstacle.where, "so %s waits for %s",
                later == obstacle.earlier ? "each later iteration" : describe_site(later->site),
                describe_site(obstacle.earlier->site));
}

static bool could_be_hb_for(const Graph *graph, const Loop *loop) {
    EACH (op, graph->ops) {
        EACH (next, op->successors) {
            if (is_inside(op, loop) && !is_inside(next, loop) && op != loop->test) return false;
        }
        if (is_inside(op, loop) && op->kind == OP_RETURN) return false;
    }
    return loop->node->kind == NODE_FOR && !hb_for_around(loop->latch);
}

static void report_loop(Obstacle obstacle) {
    const Loop *loop = obstacle.earlier->loop;
    if (!obstacle.is_for_want_of_proof || !loop || !is_inside(obstacle.op, loop) ||
        !could_be_hb_for(obstacle.earlier->site->caller->graph, loop))
        return;
    report_note(loop->node->location,
                "if no iteration of this loop touches what another writes, and their order shows "
                "nowhere, put HB_FOR in place of 'for'");
}

static void report_obstacle(const Cycle *cycle, Obstacle obstacle, const char *outcome) {
    (is_new_kind(obstacle.kind) ? report_new_warning : report_warning)(obstacle.where, "%s: %s",
                                                                       outcome, obstacle.reason);
    report_note(obstacle.where, "%s", obstacle.way_out);
    if (obstacle.earlier && obstacle.op) {
        report_calls(obstacle);
        report_loop(obstacle);
    }
    const Traits traits = cycle->functions.items[0]->summary->traits;
    if (strstr(obstacle.way_out, "UNCHECKED") && traits & EFFECT_ENDS &&
        !can_wait_unchecked(traits)) {
        report_note(obstacle.where, "but under HB_PARALLEL_UNCHECKED, a later call here could end "
                                    "the program before an earlier one does");
    }
}

static void report_verdict(const Plan *plan) {
    const Verdict *verdict = &plan->verdict;
    const char *name = plan->cycle->name;
    if (verdict->why_not.reason) {
        Obstacle why_not = verdict->why_not;
        const char *advice = workspace_advice(plan->cycle);
        // The general cures are no use for a board, unlike those that name another annotation.
        const bool is_also_needed =
            strstr(why_not.way_out, "HB_SEARCH") || strstr(why_not.way_out, "HB_BOUND");
        if (advice && !is_also_needed) why_not.way_out = advice;
        report_obstacle(plan->cycle, why_not, format("'%s' stays serial", name));
        if (advice && is_also_needed) report_note(why_not.where, "%s", advice);
    }
    EACH (doubt, verdict->doubts) {
        report_obstacle(plan->cycle, doubt,
                        format("in '%s', the call on line %u waits for those before it", name,
                               doubt.op->location.line));
    }
}

static void check_names(const Unit *unit, Strings names, const char *option) {
    EACH (name, names) {
        bool is_defined = false;
        EACH (function, unit->functions) is_defined = is_defined || same(function->name, name);
        if (!is_defined)
            report_error(location_of(unit, 0), "%s names '%s', which this file does not define",
                         option, name);
    }
}

// Such as a leaf's entry in a table of methods, which are all annotated.
static bool is_called_by_cycle(const Unit *unit, const Function *function) {
    EACH (caller, unit->functions) {
        EACH (node, caller->nodes) {
            EACH (target, node->targets) {
                if (caller->cycle && same(target->name, function->name)) return true;
            }
        }
    }
    return false;
}

static void report_unused_annotations(Lowered lowered, Recursions recursions,
                                      const Options *options) {
    bool is_annotated = lowered.cycles.count || options->selection.iterative_all;
    EACH (function, lowered.unit->functions) {
        if (!function->mode) continue;
        is_annotated = true;
        if (function->cycle || recursion_left_around(recursions, function) ||
            is_called_by_cycle(lowered.with_pointers, function))
            continue;
        report_warning(function->location,
                       "'%s' is left as it is: it is not recursive, so nothing in it can overlap",
                       function->name);
        report_note(function->location,
                    "annotate the function that calls itself; if the cycle passes "
                    "through another file, give hbgen one that includes both");
    }
    if (is_annotated || options->action == ACTION_COMPILE) return;
    const Location start = location_of(lowered.unit, 0);
    report_warning(start, "nothing in this file is annotated, so it is copied unchanged");
    report_note(
        start,
        "put HB_PARALLEL or HB_ITERATIVE before a recursive function, or use --parallel NAME");
}

// One view of the file, transformed.
typedef struct {
    const Program *program;
    Strings functions; // that were transformed, or asked for
    Rewrite rewrite;
    Text explanation, dump;
} Outcome;

static Strings functions_wanted(const Unit *unit) {
    Strings names = {0};
    EACH (function, unit->functions) {
        if (function->cycle || function->mode) PUSH(names, copy_string(function->name));
    }
    return names;
}

static void add_paths(Strings *known, Strings paths) {
    Arena *own = use_arena(lasting_arena());
    EACH (path, paths) {
        if (!contains_string(*known, path)) PUSH(*known, copy_string(path));
    }
    use_arena(own);
}

// Adds the headers that it reads to the result's lists. Only the outcome takes room in the current
// arena, and the unit's functions are of no further use.
static Outcome transform_view(const Options *options, Unit *as_read, Transformed *result) {
    Outcome outcome = {0};
    if (!as_read) return outcome;
    add_paths(&result->included, headers_read(as_read));
    // Under --cc, the same options serve every file of a project.
    if (options->action != ACTION_COMPILE) {
        check_names(as_read, options->selection.parallel_names, "--parallel");
        check_names(as_read, options->selection.search_names, "--search");
        check_names(as_read, options->selection.iterative_names, "--iterative");
    }

    Arena *passes = new_arena();
    Arena *own = use_arena(passes);
    Strings pasted = {0};
    Unit *unit = with_cycles_in_main_file(as_read, &options->selection, own, &pasted);
    if (unit != as_read) {
        use_arena(own);
        free_arena(passes);
        use_arena(passes);
    }
    add_paths(&result->pasted, pasted);
    const Lowered lowered = lower_in_rounds(unit, options);
    use_arena(own);
    if (errors_reported()) return outcome;
    outcome.functions = functions_wanted(lowered.unit);
    outcome.program = read_program(unit);

    use_arena(passes);
    const Recursions recursions = recursion_around(lowered.with_pointers, &options->selection);
    warn_of_recursion(recursions, &options->selection);
    report_unused_annotations(lowered, recursions, options);
    const Planned planned = plan_cycles(lowered, recursions, options);
    Machines machines = {0};
    EACH (plan, planned.plans) {
        report_verdict(plan);
        PUSH(machines, build_machine(plan, &options->switches));
    }
    const Rewrite rewrite =
        rewrite_of(planned.unit, machines, find_guards(outcome.program, lowered.cycles));
    Text explanation = {0};
    Text dump = {0};
    EACH (machine, machines) {
        if (options->explain) explain_machine(machine, &explanation);
        if (options->dump == DUMP_CPS) dump_cps(machine, &dump);
        if (options->dump == DUMP_FRAMES) dump_frames(machine, &dump);
    }
    EACH (recursion, recursions) {
        if (options->explain && recursion.kind != RECURSION_TRANSFORMED)
            text_add(&explanation, describe_recursion(&recursion));
    }

    use_arena(own);
    outcome.rewrite = copy_of_rewrite(rewrite);
    text_add(&outcome.explanation, text_string(&explanation));
    text_add(&outcome.dump, text_string(&dump));
    free_arena(passes);
    return outcome;
}

// A fault here stops only the compiler that has this view, which the user may never run.
static Rewrite try_view(const Options *options, const Views *views, size_t view,
                        Transformed *result) {
    static const Extent extents[] = {WHOLE_FILE, ONLY_THE_SLICE};
    const char *failure = NULL;
    for (size_t i = 0; i < COUNT_OF(extents); i++) {
        begin_trial(is_expected_view(views, view) ? "as gcc sees it" : NULL);
        Arena *arena = new_arena();
        Arena *own = use_arena(arena);
        Unit *unit = read_unit(view_input(views, view, extents[i]));
        Rewrite rewrite = transform_view(options, unit, result).rewrite;
        failure = end_trial();
        use_arena(own);
        if (!failure) rewrite = with_real_names(rewrite, &views->builds);
        free_arena(arena);
        if (!failure) return rewrite;
    }
    return (Rewrite){.failure = undisguise(&views->builds, failure)};
}

Transformed transform(const Options *options, const Source *source) {
    const Input input = {.source = source, .flags = options->compiler_flags};
    return transform_unit(options, read_unit(input));
}

Transformed transform_unit(const Options *options, Unit *unit) {
    Transformed result = {0};
    const Outcome own = transform_view(options, unit, &result);
    if (!own.program) return result;

    const Views views = find_views(own.program, own.functions);
    if (view_count(&views) > 1) forget_units();
    Rewrites rewrites = {0};
    PUSH(rewrites, own.rewrite);
    for (size_t view = 1; view < view_count(&views); view++)
        PUSH(rewrites, try_view(options, &views, view, &result));
    result.code = assemble_output(&views, rewrites, !options->no_line);
    EACH (rewrite, rewrites)
        result.is_changed = result.is_changed || rewrite.splices.count || rewrite.failure;
    result.explanation = own.explanation;
    result.dump = own.dump;
    return result;
}
