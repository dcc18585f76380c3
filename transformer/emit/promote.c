#include "emit/promote.h"

#include "analysis/steps.h"
#include "emit/counting.h"
#include "emit/operations.h"
#include "emit/workspaces.h"

#include <stdlib.h>

// A loop that goes round this often without a call worth a task is promoted all the same.
enum { MAX_PROBED_ITERATIONS = 8 };
// Fewer are all given away, as they are by a loop that cannot be walked. Two walks of one tree then
// tend to split it alike, and each thread frees what it allocated.
enum { FEWEST_HALVED_SIBLINGS = 32 };

static const char *own(Machine *machine, const char *stem, const char *type) {
    return own_variable(&machine->promote_variables,
                        format("%s%s", machine->cycle->unit->prefix, stem),
                        builtin_type(TYPE_INTEGER, type, sizeof(int)));
}

// The loop that the frame's segment ends in; 0 for none, or no segment.
static const char *last_loop(Machine *machine) { return own(machine, "last_loop", "int"); }

static void write_callee_probe(Machine *machine, Copy *copy, const Op *op, Code *last) {
    if (bits_has(part_of(machine, copy->naming.function)->quick_ops, op->number)) {
        last->next = copy->on_return;
    } else if (!bits_has(copy->peelable, op->number)) {
        last->next = copy->on_leaving;
    } else {
        copy_op(machine, copy, op, last);
    }
}

static void probe_call(Machine *machine, Copy *probe, const Op *call, Code *last) {
    const Function *callee = call->site->callee;
    Copy *copy = new_copy(naming_of(&machine->promote_variables, callee, 1), probe->section,
                          "_peek", write_callee_probe);
    copy->caller = probe;
    copy->call = call;
    copy->peelable = part_of(machine, callee)->probed_ops;
    copy->on_return = point_at(machine, probe, call->next);
    copy->on_leaving = probe->on_leaving;
    if (!machine->beats || !bits_has(copy->peelable, 0)) {
        last->next = probe->on_leaving;
        return;
    }
    write_arguments(machine, last, probe->naming, call, 1)->next =
        point_at(machine, copy, callee->graph->ops.items[0]);
}

static Code *probe_iteration(Machine *machine, const Copy *probe, const Op *op, Code *last) {
    const Loop *loop = op->loop;
    if (op->kind == OP_LATCH && has_range(probe->naming.facts, loop)) {
        // What lies beyond the segment is another task's, which may have freed it. A run ends after
        // a number of iterations.
        const char *position =
            is_walked(probe->naming.facts, loop)
                ? format("%s++", own(machine, format("passed_%u", loop->number), "hbrt_index"))
                : position_text(probe->naming, loop, NULL);
        const char *ends = format("%s && hbrt_segment_ends(%s, %u, %s)", last_loop(machine),
                                  machine->strand, loop->number, position);
        last = add_branch(last, ends, probe->on_return, new_point(NULL, last->rank))->otherwise;
    }
    const char *is_long = format("++%s > %d", own(machine, "looked", "int"), MAX_PROBED_ITERATIONS);
    return add_branch(last, is_long, probe->on_leaving, new_point(NULL, last->rank))->otherwise;
}

static bool can_probe(const FunctionFacts *facts, const Op *op) {
    return !takes_storage(op) && only_reads(effects_of(facts, op)) &&
           !(effects_of(facts, op)->traits & EFFECT_LONG) && !needs_loop_scope(op);
}

// Whatever would notice it ends the look anyway.
static bool only_moves(const FunctionFacts *facts, const Op *op) {
    return op->kind == OP_DO && effects_of(facts, op)->traits & EFFECT_CHANGES_WORKSPACE &&
           can_be_echoed(facts, op) && bits_empty(changes_of(facts, op));
}

static void write_probe(Machine *machine, Copy *probe, const Op *op, Code *last) {
    const FunctionFacts *facts = probe->naming.facts;
    const bool is_evaluated = runs_ahead(facts, op) && !only_moves(facts, op);
    if (role_of(facts, op) == ROLE_NONE) {
        last->next = probe->on_return;
    } else if (role_of(facts, op) == ROLE_LATE) {
        last->next = point_at(machine, probe, after_late(facts, op));
    } else if (op->kind == OP_LATCH || op->is_user_label) {
        probe_iteration(machine, probe, op, last)->next = point_at(machine, probe, op->next);
    } else if (is_evaluated && !can_probe(facts, op)) {
        last->next = probe->on_leaving;
    } else if (op->kind == OP_CALL) {
        probe_call(machine, probe, op, last);
    } else if (is_evaluated) {
        copy_op(machine, probe, op, last);
    } else {
        last->next = point_at(machine, probe, op->next);
    }
}

static void write_promoting(Machine *machine, Code *last, const char *function, const Kind *task,
                            const Kind *joined, const Kind *becomes, const char *limit) {
    Code *failed = NULL;
    last = add_statement(last, "%s.%s = %s;", machine->task, machine->kind, task->name);
    last = add_test(last,
                    format("!%s(%s, %s, %s, &%s, %s)", function, machine->strand, machine->frame,
                           joined->name, machine->task, limit),
                    &failed);
    add_exit(failed, "return 0;");
    add_exit(add_statement(last, "%s->%s = %s;", machine->frame, machine->kind, becomes->name),
             "return 1;");
}

void write_spawn(Machine *machine, Code *last, const Kind *task, const Kind *joined,
                 const Kind *becomes, const char *limit) {
    write_promoting(machine, last, "hbrt_promote", task, joined, becomes, limit);
}

static Code *load_frame(Machine *machine, const Site *site, Code *last) {
    const Layout *layout = part_of(machine, site->caller)->sites[site->op->number].layout;
    return load_fields(machine, last, format("%s->", machine->frame), layout,
                       fields_ahead(machine, site),
                       naming_of(&machine->promote_variables, site->caller, 0));
}

// `end` says where the frame's own segment is to end.
static void write_giving_rest(Machine *machine, const Site *site, const Loop *loop, Code *last,
                              const char *end) {
    const Part *part = part_of(machine, site->caller);
    const SiteKinds *kinds = &part->sites[site->op->number];
    const Kind *rest = part->iterations[loop->number];
    last =
        save_fields(machine, last, format("%s.", machine->task), rest->layout, rest->layout->fields,
                    naming_of(&machine->promote_variables, site->caller, 0));
    last = check_ends(machine, last, part, rest->layout, rest->layout->fields);
    write_promoting(machine, last,
                    is_walked(part->facts, loop) ? "hbrt_promote_run" : "hbrt_promote", rest,
                    kinds->joined, kinds->ahead, format("%u, %s", loop->number, end));
}

static Code *write_step(Machine *machine, Naming naming, const Loop *loop, Code *last) {
    Copy *copy = new_copy(naming, SECTION_REPLAY, "_walk", NULL);
    const Ops step = step_of(loop);
    EACH (op, step) {
        if (runs_ahead(naming.facts, op) || reduced_loop_around(machine->plan->reduced, op))
            last = write_plain_op(machine, copy, op, last);
    }
    return last;
}

// The frame keeps the iterations that there is time to walk past, up to half of those that it has.
// A walk that comes to the loop's end has counted them, and starts again.
static Code *write_walking(Machine *machine, const Site *site, const Loop *loop, Code *last) {
    const Naming naming = naming_of(&machine->promote_variables, site->caller, 0);
    const char *left = own(machine, "left", "hbrt_index");
    const char *kept = own(machine, "kept", "hbrt_index");
    Code *start = new_point(format("walk_loop_%u", loop->number), last->rank);
    Code *step = new_point(format("walk_on_%u", loop->number), last->rank);
    Code *walk = NULL;
    Code *far_enough = NULL;
    const char *most_kept =
        loop->is_hb_for ? format("%s / 2", left)
                        : format("(%s < %d ? 0 : %s / 2)", left, FEWEST_HALVED_SIBLINGS, left);
    machine->walks = true;
    add_statement(last, "%s = hbrt_left_in_run(%s, %s, %u);", left, machine->strand,
                  last_loop(machine), loop->number)
        ->next = start;
    Code *none_left = add_test(start, left, &walk);
    add_statement(walk, "%s = 0;", kept)->next = step;
    last = write_step(machine, naming, loop, step);
    last = add_test(
        last, format("%s == %s || !hbrt_may_walk(%s, %s)", kept, most_kept, machine->strand, kept),
        &far_enough);
    write_giving_rest(machine, site, loop, far_enough, kept);
    Code *test = add_branch(last, print_node(naming, loop->test->node), new_point(NULL, last->rank),
                            new_point(NULL, last->rank));
    from_user(test, naming, loop->test);
    add_statement(test->next, "%s++;", kept)->next = step;
    load_frame(machine, site, add_statement(test->otherwise, "%s = %s;", left, kept))->next = start;
    return none_left;
}

static Code *write_halving(Machine *machine, const Site *site, const Loop *loop, Code *last) {
    const Naming naming = naming_of(&machine->promote_variables, site->caller, 0);
    const char *left = own(machine, "left", "hbrt_index");
    Code *halve = NULL;
    last = add_statement(last, "%s = %s;", left,
                         iterations_left(machine, naming, loop, last_loop(machine)));
    last = add_test(last, left, &halve);
    if (is_counted(naming.facts, loop)) {
        const char *index = variable_name(naming, loop->index);
        const char *distance = llabs(loop->stride) == 1
                                   ? format("%s / 2", left)
                                   : format("%s / 2 * %lld", left, llabs(loop->stride));
        const char sign = loop->stride > 0 ? '+' : '-';
        halve =
            loop->index->type->kind == TYPE_POINTER
                ? add_statement(halve, "%s %c= %s;", index, sign, distance)
                : add_statement(halve, "%s = (%s)((hbrt_index)%s %c %s);", index,
                                declaration(stored_type(loop->index), ""), index, sign, distance);
    }
    write_giving_rest(machine, site, loop, halve, position_text(naming, loop, NULL));
    return last;
}

static Code *write_latent(Machine *machine, const Site *site, size_t rank) {
    const FunctionFacts *facts = part_of(machine, site->caller)->facts;
    const SiteKinds *kinds = &part_of(machine, site->caller)->sites[site->op->number];
    Code *start = new_point(format("promote_%s", site->name), rank);
    Code *last = ranges_around(facts, site).count ? load_frame(machine, site, start) : start;
    EACH (loop, ranges_around(facts, site))
        last = (is_walked(facts, loop) ? write_walking : write_halving)(machine, site, loop, last);
    if (kinds->task) {
        last = add_statement(last, "HBRT_COPY(%s, %s);", machine->task, machine->frame);
        last = check_ends(machine, last, part_of(machine, site->caller), kinds->layout,
                          fields_ahead(machine, site));
        const bool is_step = ends_step(facts, site->op);
        write_promoting(machine, last, is_step ? "hbrt_promote_step" : "hbrt_promote", kinds->task,
                        kinds->joined, kinds->branch,
                        is_step ? format("%d", facts->roles->guesses) : "0, 0");
    } else {
        add_exit(last, "return 0;");
    }
    return start;
}

static void add_cases(Code *choice, const SiteKinds *kinds, Code *target) {
    PUSH(choice->cases, (CodeCase){format("case %s:", kinds->after->name), target});
    if (kinds->ahead)
        PUSH(choice->cases, (CodeCase){format("case %s:", kinds->ahead->name), target});
}

static Code *write_look(Machine *machine, const Site *site, Copy *probe, Code *latent) {
    const SiteKinds *kinds = &part_of(machine, site->caller)->sites[site->op->number];
    Code *start =
        new_point(format("look_past_%s", site->name),
                  rank_of(machine, SECTION_SERIAL, site->caller, 2 * site->op->number + 2));
    Code *last = start;
    if (kinds->ahead && site->caller->graph->loops.count) {
        last =
            add_statement(last, "if (%s->%s == %s) %s = hbrt_last_loop(%s);", machine->frame,
                          machine->kind, kinds->ahead->name, last_loop(machine), machine->strand);
    }
    if (can_fork(probe->naming.facts, site)) {
        load_frame(machine, site, last)->next = point_at(machine, probe, site->op->next);
    } else {
        last->next = latent;
    }
    return start;
}

void write_promotion(Machine *machine) {
    const Function *first = machine->cycle->functions.items[0];
    const char *kind = format("%s->%s", machine->frame, machine->kind);
    Code *nothing = new_point("nothing_latent", rank_of(machine, SECTION_RARE, first, 0));
    Code *found = new_point("latent", rank_of(machine, SECTION_AHEAD, first, 0));
    add_exit(nothing, "return 0;");
    machine->promotion = new_point(NULL, 0);
    Code *looks = add_switch(machine->promotion, kind, nothing);
    Code *promotions = add_switch(found, kind, nothing);
    EACH (function, machine->cycle->functions) {
        Copy *probe = new_copy(naming_of(&machine->promote_variables, function, 0), SECTION_SERIAL,
                               "_look", write_probe);
        const FunctionFacts *facts = probe->naming.facts;
        Part *part = &machine->parts[function_index];
        part->quick_ops = quickly_returning_ops(facts);
        part->probed_ops = probed_ops(&machine->plan->peeling, function, part->quick_ops);
        probe->on_return = nothing;
        probe->on_leaving = found;
        EACH (site, function->graph->sites) {
            if (!is_promotable(facts, site)) continue;
            const SiteKinds *kinds = &part->sites[site->op->number];
            Code *latent = write_latent(
                machine, site, rank_of(machine, SECTION_REPLAY, function, site->op->number));
            add_cases(looks, kinds, write_look(machine, site, probe, latent));
            if (can_fork(facts, site)) add_cases(promotions, kinds, latent);
        }
    }
    // With one site that forks, the look ahead can only have come from there.
    if (promotions->cases.count &&
        promotions->cases.items[0].target == LAST(promotions->cases).target) {
        found->next = LAST(promotions->cases).target;
    }
}
