// The pipeline:
//
//   read -> find cycles -> prepare -> lower -> overlap -> optimise -> emit
//
// Preparing may expand macros in the text, and lowering may refuse a function that --iterative-all
// can do without. Either way the file is read again, and the passes start over.
#include "driver/transform.h"

#include "emit/assemble.h"
#include "emit/reports.h"
#include "front/read.h"
#include "support/arena.h"
#include "support/diagnostics.h"

#include <string.h>

// Each round expands a whole invocation, so more are needed only for macros in system macros.
enum { MAX_EXPANSION_ROUNDS = 12 };

typedef struct {
    const Options *options;
    Unit *unit;
    Strings left_alone;
    unsigned expansion_rounds;
    Cycles cycles;
} Run;

static bool is_refused(const Cycle *cycle) {
    EACH (function, cycle->functions) {
        if (function->refusal.reason) return true;
    }
    return false;
}

static void prepare(Cycle *cycle, Edits *expansions) {
    EACH (function, cycle->functions) refuse_unsupported(function);
    if (is_refused(cycle)) return;
    refuse_stack_guards(cycle);
    find_attributes(cycle);
    EACH (function, cycle->functions) mark_splits(function);
    place_locals(cycle);
    EACH (function, cycle->functions) expose_hidden(function, expansions);
}

// Returns whether there were any.
static bool report_refusals(Run *run) {
    bool found = false;
    EACH (cycle, run->cycles) {
        EACH (function, cycle->functions) {
            const Refusal *refusal = &function->refusal;
            if (!refusal->reason) continue;
            if (cycle->is_optional) {
                report_warning(refusal->where, "'%s' is left recursive: %s", function->name,
                               refusal->reason);
            } else {
                report_error(refusal->where, "cannot transform '%s': %s", function->name,
                             refusal->reason);
            }
            report_note(refusal->where, "%s", refusal->way_out);
            PUSH(run->left_alone, function->name);
            found = true;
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
                         ? read_expanded_unit(run->unit, expansions, run->options->compiler_flags)
                         : NULL;
    const bool is_comparable = expanded && expanded->functions.count == run->unit->functions.count;
    EACH (function, run->unit->functions) {
        size_t offset = 0;
        if (!function->cycle || !holds_expansion(function, expansions, &offset)) continue;
        if (is_comparable &&
            same(meaning_of(function), meaning_of(expanded->functions.items[function_index])))
            continue;
        refuse(function, offset,
               "it needs a macro expanded, and hbgen cannot reproduce the expansion exactly",
               "write out the macros that hide calls, jumps or declarations, or preprocess the "
               "file first");
    }
    return expanded;
}

// Returns false if the passes must start over.
static bool try_lowering(Run *run) {
    Edits expansions = {0};
    run->cycles = find_cycles(run->unit, &run->options->selection, run->left_alone);
    EACH (cycle, run->cycles) {
        EACH (function, cycle->functions) expose_definition(function, &expansions);
    }
    const bool expands_definitions = expansions.count > 0;
    if (!expands_definitions) {
        EACH (cycle, run->cycles) prepare(cycle, &expansions);
    }
    bool has_refusals = report_refusals(run);
    if (!has_refusals && expansions.count) {
        Unit *expanded = expand_macros(run, expansions);
        has_refusals = report_refusals(run);
        if (!has_refusals) {
            expanded->is_output_base = expands_definitions;
            run->unit = expanded;
            return false;
        }
    }
    if (!has_refusals) {
        EACH (cycle, run->cycles) lower_cycle(cycle, &run->options->switches);
        has_refusals = report_refusals(run);
    }
    if (has_refusals) run->unit = read_again(run->unit);
    return !has_refusals;
}

static void report_verdict(const Plan *plan) {
    const Verdict *verdict = &plan->verdict;
    if (!verdict->reason) return;
    report_warning(verdict->where, "'%s' stays serial: %s", plan->cycle->name, verdict->reason);
    report_note(verdict->where, "%s", verdict->way_out);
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

static void report_unused_annotations(const Run *run) {
    bool is_annotated = run->cycles.count || run->options->selection.iterative_all;
    EACH (function, run->unit->functions) {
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
    const Location start = location_of(run->unit, 0);
    report_warning(start, "nothing in this file is annotated, so it is copied unchanged");
    report_note(
        start,
        "put HB_PARALLEL or HB_ITERATIVE before a recursive function, or use --parallel NAME");
}

Transformed transform(const Options *options, const Source *source) {
    Transformed result = {0};
    Run run = {.options = options, .unit = read_unit(source, options->compiler_flags)};
    if (!run.unit) return result;
    result.included = headers_read(run.unit);
    check_names(run.unit, options->selection.parallel_names, "--parallel");
    check_names(run.unit, options->selection.iterative_names, "--iterative");
    while (!errors_reported() && !try_lowering(&run)) continue;
    if (errors_reported()) return result;
    report_unused_annotations(&run);

    Machines machines = {0};
    EACH (cycle, run.cycles) {
        const Plan *plan = plan_cycle(cycle, &options->switches);
        report_verdict(plan);
        PUSH(machines, build_machine(plan, &options->switches));
    }
    result.code = assemble_output(run.unit, machines, !options->no_line);
    EACH (machine, machines) {
        if (options->explain) explain_machine(machine, &result.explanation);
        if (options->dump == DUMP_CPS) dump_cps(machine, &result.dump);
        if (options->dump == DUMP_FRAMES) dump_frames(machine, &result.dump);
    }
    return result;
}
