#include "driver/rounds.h"

#include "front/paste.h"
#include "front/read.h"
#include "optimise/plan.h"
#include "sharing/bounds.h"
#include "sharing/workspaces.h"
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
    EACH (function, cycle->functions) read_annotations(function);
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
            if (cycle->is_optional ||
                (refusal->may_stay && !function->mode && cycle->functions.count > 1)) {
                // Release 1.0.0 gave this warning only for the main file, under --iterative-all.
                const bool is_old =
                    cycle->is_optional && same(refusal->where.path, run->unit->source->path);
                (is_old ? report_warning : report_new_warning)(
                    refusal->where, "'%s' is left recursive: %s", function->name, refusal->reason);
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
                         ? read_expanded_unit(run->unit, expansions)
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
        EACH (cycle, run->cycles) refuse_stack_guards(cycle);
        EACH (cycle, run->cycles) lower_cycle(cycle, &run->options->switches);
        apply_annotations(run);
        has_refusals = report_refusals(run);
    }
    if (has_refusals) run->unit = read_again(run->unit);
    return !has_refusals;
}

Unit *with_cycles_in_main_file(Unit *unit, const Selection *selection, Strings *pasted) {
    const Cycles cycles = find_cycles(unit, selection, (Strings){0});
    Functions members = {0};
    EACH (cycle, cycles) {
        EACH (function, cycle->functions) PUSH(members, function);
    }
    Unit *whole = read_with_files_pasted(unit, members, pasted);
    return whole ? whole : unit;
}

Lowered lower_in_rounds(Unit *unit, const Options *options) {
    Run run = {.options = options, .unit = unit};
    while (!errors_reported() && !try_lowering(&run)) continue;
    return (Lowered){run.unit, run.cycles};
}
