#include "emit/reports.h"

#include "emit/counting.h"

static const char *describe_ranges(const FunctionFacts *facts, const Loop *loop) {
    if (is_walked(facts, loop)) return "in runs, found by walking its header";
    return is_counted(facts, loop) ? "by halves" : "an iteration at a time";
}

static void explain_site(const Machine *machine, const Site *site, Text *text) {
    const FunctionFacts *facts = part_of(machine, site->caller)->facts;
    const Layout *layout = machine->plan->accumulation.applies
                               ? NULL
                               : part_of(machine, site->caller)->sites[site->op->number].layout;
    text_format(text, "  %s\n", describe_site(site));
    EACH (later, overlapped_with(facts, site)) {
        text_format(text, "    overlaps with %s\n",
                    later == site ? "itself in later iterations" : describe_site(later));
    }
    EACH (loop, ranges_around(facts, site)) {
        text_format(text, "    the loop on line %u is promoted %s\n", loop->node->location.line,
                    describe_ranges(facts, loop));
    }
    EACH (obstacle, obstacles_after(facts, site)) {
        if (obstacle.kind == OBSTACLE_CONFLICT || obstacle.kind == OBSTACLE_DOUBT) {
            text_format(text, "    keeps its order with %s, because of line %u: %s\n",
                        describe_site(obstacle.op->site), obstacle.where.line, obstacle.reason);
        } else {
            text_format(text, "    does not overlap past line %u: %s\n", obstacle.op->location.line,
                        obstacle.reason);
        }
    }
    if (is_tail(facts, site)) {
        text_add(text, "    is a tail call, and takes no frame\n");
    } else if (layout) {
        Strings names = {0};
        EACH (field, layout->fields) PUSH(names, field->name);
        text_format(text, "    frame of %zu bytes: %s\n", layout_size(layout),
                    names.count ? join(names, ", ") : "nothing live");
    }
}

static void explain_optimisations(const Machine *machine, const Part *part, Text *text) {
    const Accumulation *accumulation = &machine->plan->accumulation;
    const Graph *graph = part->function->graph;
    if (accumulation->applies && accumulation->fold) {
        text_format(text,
                    "  accumulate: results are combined with %s into one total, so only unstarted "
                    "calls need frames\n",
                    fold_name(accumulation->fold));
    } else if (accumulation->applies) {
        text_add(text,
                 "  accumulate: nothing waits for a call, so only unstarted calls need frames\n");
    } else if (accumulation->why_not) {
        text_format(text, "  results are used in source order: %s\n", accumulation->why_not);
    }
    EACH (loop, graph->loops) {
        if (runs_in_strips(machine, part->facts, loop)) {
            text_format(text,
                        "  unroll: the loop on line %u polls once for a strip of iterations\n",
                        loop->node->location.line);
        }
        const ReducedLoop *reduced = reduced_loop_around(machine->plan->reduced, loop->latch);
        if (!reduced || reduced->loop != loop) continue;
        text_format(text, "  accumulate: ranges of the loop on line %u need no replay\n",
                    loop->node->location.line);
        EACH (reduction, reduced->reductions) {
            text_format(text, "    each keeps its own '%s', combined with %s\n",
                        reduction.total->name, fold_name(reduction.fold));
        }
    }
    const Native *native = &machine->plan->native;
    static const char *const limits[] = {
        [NATIVE_SERIAL] = "go deep",
        [NATIVE_SPILLS] = "go deep or a frame is wanted for promotion",
        [NATIVE_LEAVES_CALLS] = "go deep or are many; the loop makes the rest"};
    if (part->native)
        text_format(text, "  native: calls run on the C stack, until they %s\n",
                    limits[native->form]);
    if (native->why_not && !part->native) text_format(text, "  not native: %s\n", native->why_not);
    if (part->is_peeled || part->head != part->native)
        text_add(text, "  peel: base cases are tested before a call is made\n");
    if (native->has_twig) text_add(text, "  peel: so is a call that needs only base cases\n");
    if (native->levels > 1)
        text_format(text, "  unroll: %u levels of calls share one guard\n", native->levels);
    if (graph->has_unrolled_loop)
        text_add(text, "  unroll: a short loop over children is written out\n");
    if (machine->unrolled_steps > 1)
        text_format(text, "  unroll: %u steps to each poll\n", machine->unrolled_steps);
    if (machine->streams && part->node)
        text_add(text, "  prefetch: nodes that lie in order are fetched a page ahead\n");
    if (machine->scout)
        text_add(text, "  prefetch: a scout looks ahead of the calls, which keep their order\n");
    if (machine->prefetches)
        text_add(text,
                 "  prefetch: cache misses overlap, when the time per step shows that it pays\n");
    EACH (parameter, part->facts->dataflow->invariants) {
        text_format(text, "  '%s' is the same in every call, so no frame holds it\n",
                    parameter->name);
    }
}

static const char *describe_form(const SharedEffect *effect) {
    switch (effect->form) {
    case FORM_WAIT: return format("waits for its turn, since %s", effect->why_it_waits);
    case FORM_OUTPUT: return "defers its text";
    case FORM_DEFER:
        return effect->deferral.needs_workspaces
                   ? "defers its operands, with a copy of the workspace"
                   : "defers its operands";
    case FORM_VIEW: return "may see an earlier value of the bound";
    case FORM_FILTER: return "is skipped unless it improves on the bound as this branch sees it";
    case FORM_FOLD: return "folds into a private total";
    case FORM_CHECK:
    case FORM_CATCH_UP: break;
    }
    return NULL;
}

static void explain_effects(const Machine *machine, const Function *function, Text *text) {
    const Functions cycle = machine->cycle->functions;
    EACH (effect, machine->plan->effects) {
        const Function *holder = effect.first->function;
        // Those of helpers are told last.
        const bool is_own =
            holder->cycle ? same(holder->name, function->name) : function == LAST(cycle);
        if (!is_own || !describe_form(&effect)) continue;
        text_format(text, "  shared effect on line %u%s, on %s: %s\n",
                    effect.first->node->location.line,
                    holder->cycle ? "" : format(" in '%s'", holder->name), effect.state,
                    describe_form(&effect));
    }
}

static void explain_search(const Machine *machine, const Function *function, Text *text) {
    EACH (workspace, machine->cycle->workspaces) {
        if (!machine->has_workspaces || workspace.function != function) continue;
        text_format(text, "  workspace '%s': each task gets a copy\n", workspace.subject_text);
        EACH (flag, workspace.flags) {
            text_format(text, "  flag '%s': a call that changes it abandons the later ones\n",
                        *flag ? flag : workspace.subject_text);
        }
    }
    if (machine->has_workspaces && machine->cycle->is_pinned)
        text_add(text, "  a call stays serial, since it compares a pointer into a workspace with "
                       "one that is kept in memory\n");
    if (machine->has_workspaces && !function->declares_all_workspaces)
        text_add(text,
                 "  a call from outside stays serial, since it does not declare every workspace\n");
    const FunctionFacts *facts = part_of(machine, function)->facts;
    EACH (op, function->graph->ops) {
        if (is_guess(facts, op))
            text_format(text, "  search: later calls start before the test on line %u is known\n",
                        op->location.line);
    }
}

void explain_machine(const Machine *machine, Text *text) {
    const Verdict *verdict = &machine->plan->verdict;
    EACH (function, machine->cycle->functions) {
        text_format(text, "%s:%u: %s: %s, with frames of %zu bytes\n", function->location.path,
                    function->location.line, function->name,
                    verdict->is_parallel ? "parallel" : "iterative", frame_size(machine));
        if (verdict->why_not.reason)
            text_format(text, "  stays serial, because of line %u: %s\n",
                        verdict->why_not.where.line, verdict->why_not.reason);
        EACH (site, function->graph->sites) explain_site(machine, site, text);
        explain_search(machine, function, text);
        explain_effects(machine, function, text);
        explain_optimisations(machine, &machine->parts[function_index], text);
    }
}

static const char *names_of(Symbols symbols) {
    Strings names = {0};
    EACH (symbol, symbols) PUSH(names, field_name(symbol));
    return join(names, ", ");
}

static const char *destination(const Op *op) { return format("%zu", skip_nothing(op)->number); }

static const char *op_text(Naming naming, const Op *op) {
    const FunctionFacts *facts = naming.facts;
    const char *code = op->node ? commented(print_node(naming, op->node)) : "";
    const char *target = op->target ? field_name(op->target) : "";
    Text cases = {0};
    EACH (choice, op->cases)
        text_format(&cases, " %s %s,", choice.label ? print_case_label(naming, choice.label) : "or",
                    destination(choice.target));
    switch (op->kind) {
    case OP_DO: return code;
    case OP_SET: return format("%s = %s", target, op->node ? code : "undefined");
    case OP_BRANCH:
        return format("if %s then %s else %s", code, destination(op->next),
                      destination(op->otherwise));
    case OP_SWITCH:
        return format("switch %s:%s default: %s", code, text_string(&cases),
                      destination(op->otherwise));
    case OP_JUMP: return format("goto *%s:%s", code, text_string(&cases));
    case OP_CALL:
        if (is_tail(facts, op->site)) return format("%s with k", code);
        return format("%s with after_%s[k%s%s](%s)", code, op->site->name,
                      saved_at(facts, op->site).count ? ", " : "",
                      names_of(saved_at(facts, op->site)), target);
    case OP_RETURN: return format("k(%s)", code);
    case OP_POLL: return "poll";
    case OP_LATCH: return "next iteration";
    case OP_SYNC: return "sync";
    case OP_OPEN_LOCALS: return "open locals";
    case OP_PLACE: return format("place %s", target);
    case OP_ALLOCA: return format("%s = alloca(%s)", target, code);
    default: return op->label ? format("%s:", op->label) : "loop:";
    }
}

void dump_cps(const Machine *machine, Text *text) {
    static const char *const roles[] = {
        [ROLE_NONE] = "", [ROLE_EARLY] = "  [runs ahead]", [ROLE_LATE] = "  [replayed]"};
    Variables variables = new_variables(machine->plan);
    EACH (function, machine->cycle->functions) {
        const Graph *graph = function->graph;
        text_format(text, "%s(%s) with k:\n", function->name, names_of(graph->parameters));
        EACH (op, graph->ops) {
            if (skip_nothing(op) != op) continue;
            const bool goes_elsewhere =
                op->successors.count == 1 && op->number + 1 < graph->ops.count &&
                skip_nothing(op->next) != skip_nothing(graph->ops.items[op->number + 1]);
            text_format(text, "%4zu  %s%s%s\n", op->number,
                        op_text(naming_of(&variables, function, 0), op),
                        goes_elsewhere || (op->next && op->successors.count == 1 &&
                                           op->next->number < op->number)
                            ? format(", then %s", destination(op->next))
                            : "",
                        roles[role_of(machine->parts[function_index].facts, op)]);
        }
    }
}

void dump_frames(const Machine *machine, Text *text) {
    text_format(text, "%s: %zu bytes\n", machine->frame_type, frame_size(machine));
    EACH (kind, machine->kinds) {
        Strings fields = {0};
        const Symbols held = kind->layout ? kind->layout->fields : (Symbols){0};
        EACH (field, held) PUSH(fields, declaration(stored_type(field), field_name(field)));
        text_format(text, "  %s(%s)\n      %s\n", kind->name, join(fields, ", "), kind->meaning);
    }
}
