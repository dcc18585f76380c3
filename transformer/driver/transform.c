// The passes, in order.
#include "driver/transform.h"

#include "driver/rounds.h"
#include "emit/assemble.h"
#include "emit/build.h"
#include "emit/reports.h"
#include "front/read.h"
#include "optimise/plan.h"
#include "support/diagnostics.h"

static void report_obstacle(Obstacle obstacle, const char *outcome) {
    (is_new_kind(obstacle.kind) ? report_new_warning : report_warning)(obstacle.where, "%s: %s",
                                                                       outcome, obstacle.reason);
    report_note(obstacle.where, "%s", obstacle.way_out);
}

static void report_verdict(const Plan *plan) {
    const Verdict *verdict = &plan->verdict;
    const char *name = plan->cycle->name;
    if (verdict->why_not.reason)
        report_obstacle(verdict->why_not, format("'%s' stays serial", name));
    EACH (doubt, verdict->doubts) {
        report_obstacle(doubt, format("in '%s', the call on line %u waits for those before it",
                                      name, doubt.op->location.line));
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

static void report_unused_annotations(Lowered lowered, const Selection *selection) {
    bool is_annotated = lowered.cycles.count || selection->iterative_all;
    EACH (function, lowered.unit->functions) {
        if (!function->mode) continue;
        is_annotated = true;
        if (function->cycle) continue;
        report_warning(function->location,
                       "'%s' is left as it is: it is not recursive, so nothing in it can overlap",
                       function->name);
        report_note(function->location, "annotate the function that calls itself; hbgen sees only "
                                        "direct calls within this file");
    }
    if (is_annotated) return;
    const Location start = location_of(lowered.unit, 0);
    report_warning(start, "nothing in this file is annotated, so it is copied unchanged");
    report_note(
        start,
        "put HB_PARALLEL or HB_ITERATIVE before a recursive function, or use --parallel NAME");
}

Transformed transform(const Options *options, const Source *source) {
    Transformed result = {0};
    Unit *unit = read_unit(source, options->compiler_flags);
    if (!unit) return result;
    result.included = headers_read(unit);
    check_names(unit, options->selection.parallel_names, "--parallel");
    check_names(unit, options->selection.iterative_names, "--iterative");

    const Lowered lowered = lower_in_rounds(unit, options);
    if (errors_reported()) return result;
    report_unused_annotations(lowered, &options->selection);

    Machines machines = {0};
    EACH (cycle, lowered.cycles) {
        const Plan *plan = plan_cycle(cycle, &options->switches);
        report_verdict(plan);
        PUSH(machines, build_machine(plan, &options->switches));
    }
    result.code = assemble_output(lowered.unit, machines, !options->no_line);
    EACH (machine, machines) {
        if (options->explain) explain_machine(machine, &result.explanation);
        if (options->dump == DUMP_CPS) dump_cps(machine, &result.dump);
        if (options->dump == DUMP_FRAMES) dump_frames(machine, &result.dump);
    }
    return result;
}
