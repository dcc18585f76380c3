#include "emit/parallel.h"

#include "emit/counting.h"
#include "emit/operations.h"
#include "emit/scout.h"
#include "emit/serial.h"
#include "emit/steps.h"
#include "emit/totals.h"
#include "emit/workspaces.h"
#include "support/arena.h"

// `macro` is HBRT_LOG or HBRT_REPLAY.
static Code *pass_values(const Machine *machine, Naming naming, const char *macro, Symbols values,
                         Code *last) {
    EACH (value, values) {
        const char *name = variable_name(naming, value);
        if (is_assignable(stored_type(value)) || same(macro, "HBRT_LOG")) {
            last = add_statement(last, "%s(%s, %s);", macro, machine->strand, name);
        } else {
            last = add_statement(last, "HBRT_COPY(%s, hbrt_replay(%s, sizeof %s));", name,
                                 machine->strand, name);
        }
        // Before the next value, which may come from another task.
        if (same(macro, "HBRT_REPLAY"))
            last = move_pointers(machine, last, FROM_TASK, (Symbols){.items = &value, .count = 1},
                                 naming);
    }
    return last;
}

static Symbols logged_by(const FunctionFacts *facts, const Op *op) {
    Symbols values = {0};
    if (op->kind != OP_CALL) return values_in(facts, logged_at(facts, op));
    const Bits live = (ends_step(facts, op) ? live_at : live_in_replay)(facts, op->next);
    if (op->target && bits_has(live, op->target->number)) PUSH(values, op->target);
    return values;
}

// Where a task, and the replay, go on after a site's call.
static Code *task_after(Machine *machine, const Part *part, const Op *call) {
    return point_at(machine, ends_step(part->facts, call) ? part->rehearsal : part->ahead,
                    call->next);
}

static Code *replay_after(Machine *machine, const Part *part, const Op *op) {
    return point_at(machine, ends_step(part->facts, op) ? part->checking : part->replay, op->next);
}

static Code *pass_logged(const Machine *machine, const Copy *copy, const Op *op, Code *last) {
    const char *macro = copy->section == SECTION_AHEAD ? "HBRT_LOG" : "HBRT_REPLAY";
    return pass_values(machine, copy->naming, macro, logged_by(copy->naming.facts, op), last);
}

static void write_logged_branch(Machine *machine, Copy *copy, const Op *op, Code *last,
                                const char *condition) {
    Code *if_true = NULL;
    Code *if_false = add_test(last, condition, &if_true);
    if (copy->section == SECTION_AHEAD) from_user(last->next, copy->naming, op);
    pass_logged(machine, copy, op, if_true)->next = point_at(machine, copy, op->next);
    pass_logged(machine, copy, op, if_false)->next = point_at(machine, copy, op->otherwise);
}

static Copy *copy_ahead(const Machine *machine, const Part *part, const Op *op) {
    const ReducedLoop *reduced = reduced_loop_around(machine->plan->reduced, op);
    return reduced ? part->ranges[reduced->loop->number] : part->ahead;
}

static void write_after_call_ahead(Machine *machine, const Site *site, Code *last) {
    Copy *ahead = copy_ahead(machine, part_of(machine, site->caller), site->op);
    if (!ahead->naming.reduced) last = pass_logged(machine, ahead, site->op, last);
    last->next = ends_step(ahead->naming.facts, site->op)
                     ? machine->join
                     : point_at(machine, ahead, site->op->next);
}

static void write_range_check(Machine *machine, Copy *ahead, const Loop *loop, Code *last) {
    if (!has_range(ahead->naming.facts, loop)) {
        last->next = point_at(machine, ahead, loop->latch->next);
        return;
    }
    const char *ends = is_walked(ahead->naming.facts, loop)
                           ? format("hbrt_run_ends(%s, %u)", machine->strand, loop->number)
                           : format("hbrt_segment_ends(%s, %u, %s)", machine->strand, loop->number,
                                    position_text(ahead->naming, loop, NULL));
    Code *ended = NULL;
    add_test(last, ends, &ended)->next = point_at(machine, ahead, loop->latch->next);
    if (ahead->naming.reduced) {
        end_range(machine, ahead->naming, false, ended);
    } else {
        ended->next = machine->join;
    }
}

// A range of a reduced loop runs whole iterations, just as the serial code does.
static void write_op_in_range(Machine *machine, Copy *copy, const Op *op, Code *last) {
    last = offer_at_iteration(machine, op, last);
    if (is_inside(op, copy->naming.reduced->loop))
        last = write_iteration_poll(machine, copy, op, write_strip(machine, copy, op, last));
    if (!is_inside(op, copy->naming.reduced->loop)) {
        end_range(machine, copy->naming, true, last);
    } else if (op->kind == OP_CALL) {
        write_call(machine, copy, op, last);
    } else if (op->kind == OP_LATCH) {
        write_range_check(machine, copy, op->loop, last);
    } else {
        copy_op(machine, copy, op, last);
    }
}

static void write_op_ahead(Machine *machine, Copy *copy, const Op *op, Code *last) {
    const FunctionFacts *facts = copy->naming.facts;
    last = offer_at_iteration(machine, op, last);
    if (role_of(facts, op) == ROLE_NONE) {
        last->next = machine->join;
    } else if (role_of(facts, op) == ROLE_LATE) {
        last->next = point_at(machine, copy, after_late(facts, op));
    } else if (op->kind == OP_CALL) {
        write_call(machine, copy, op, last);
    } else if (op->kind == OP_LATCH) {
        write_range_check(machine, copy, op->loop, write_iteration_poll(machine, copy, op, last));
    } else if (op->kind == OP_POLL) {
        write_iteration_poll(machine, copy, op, last)->next = point_at(machine, copy, op->next);
    } else if (op->kind == OP_BRANCH && !runs_in_replay(facts, op)) {
        write_logged_branch(machine, copy, op, last,
                            format("hbrt_log_branch(%s, !!(%s))", machine->strand,
                                   print_node(copy->naming, op->node)));
    } else {
        if (runs_ahead(facts, op)) last = write_plain_op(machine, copy, op, last);
        if (last) pass_logged(machine, copy, op, last)->next = point_at(machine, copy, op->next);
    }
}

static void write_op_in_replay(Machine *machine, Copy *copy, const Op *op, Code *last) {
    const FunctionFacts *facts = copy->naming.facts;
    if (role_of(facts, op) == ROLE_NONE) {
        last = add_statement(last, "hbrt_end_replay(%s);", machine->strand);
        last->next = point_at(machine, part_of(machine, copy->naming.function)->serial, op);
    } else if (is_guess(facts, op)) {
        // It has been checked since the last call, and would go the same way.
        last->next = point_at(machine, copy, rejoin_of(facts, op));
    } else if (op->kind == OP_BRANCH && !runs_in_replay(facts, op)) {
        write_logged_branch(machine, copy, op, last,
                            format("hbrt_replay_branch(%s)", machine->strand));
    } else if (!runs_in_replay(facts, op)) {
        pass_logged(machine, copy, op, last)->next =
            replay_after(machine, part_of(machine, copy->naming.function), op);
    } else {
        copy_op(machine, copy, op, last);
    }
}

static Kind *new_site_kind(Machine *machine, const Site *site, const char *word, Section section,
                           const char *meaning) {
    const FunctionFacts *facts = part_of(machine, site->caller)->facts;
    SiteKinds *kinds = &part_of(machine, site->caller)->sites[site->op->number];
    if (!kinds->layout) kinds->layout = new_layout(machine, site->name, saved_at(facts, site));
    return new_kind(machine, format("%s_%s_%s", site->caller->name, word, site->name),
                    kinds->layout, meaning,
                    rank_of(machine, section, site->caller, 2 * site->op->number + 2));
}

static void add_running_ahead(Machine *machine, const Part *part, const Site *site) {
    Kind *kind = new_site_kind(machine, site, "ahead_at", SECTION_AHEAD,
                               format("After %s, which ran ahead.", describe_site(site)));
    part->sites[site->op->number].ahead = kind;
    Copy *ahead = copy_ahead(machine, part, site->op);
    Code *last = pop_frame(machine, kind->resume, kind, fields_ahead(machine, site), ahead->naming);
    write_after_call_ahead(machine, site, take_result(machine, site, last));
}

static void add_fork(Machine *machine, const Part *part, const Site *site) {
    SiteKinds *kinds = &part->sites[site->op->number];
    kinds->branch = new_site_kind(machine, site, "branch", SECTION_AHEAD,
                                  "Promoted: a parallel branch, which logs its result and joins.");
    Code *last =
        pop_frame(machine, kinds->branch->resume, kinds->branch, (Symbols){0}, part->ahead->naming);
    if (logged_by(part->facts, site->op).count)
        last = pass_logged(machine, part->ahead, site->op, take_result(machine, site, last));
    last->next = machine->join;

    kinds->task = new_site_kind(machine, site, "task_after", SECTION_AHEAD,
                                "The other branch: a task that makes the later calls.");
    const Symbols fields = fields_ahead(machine, site);
    last = pop_frame(machine, kinds->task->resume, kinds->task, fields, part->ahead->naming);
    move_pointers(machine, last, FROM_PROMOTER, fields, part->ahead->naming)->next =
        task_after(machine, part, site->op);
}

static void add_joined(Machine *machine, const Part *part, const Site *site) {
    Kind *kind = new_site_kind(machine, site, "joined", SECTION_REPLAY,
                               "All branches have joined: use their results, in source order.");
    part->sites[site->op->number].joined = kind;
    Code *last =
        pop_frame(machine, kind->resume, kind, saved_at(part->facts, site), part->replay->naming);
    last = forget_lead(machine, last);
    const ReducedLoop *reduced = reduced_loop_around(machine->plan->reduced, site->op);
    if (reduced) {
        combine_ranges(machine, part->replay->naming, reduced, last)->next =
            point_at(machine, part->replay, reduced->loop->test->otherwise);
    } else {
        pass_logged(machine, part->replay, site->op, last)->next =
            replay_after(machine, part, site->op);
    }
}

static void add_iterations(Machine *machine, const Part *part, const Loop *loop) {
    const FunctionFacts *facts = part->facts;
    Copy *ahead = copy_ahead(machine, part, loop->latch);
    // The walk has taken the step into a run, so no other segment reads what its iterations own.
    const Ops step = is_walked(facts, loop) ? step_of(loop) : (Ops){0};
    const Op *first = step.count ? LAST(step)->next : loop->latch->next;
    const Ops logged = ahead->naming.reduced ? (Ops){0} : step;
    Bits needed = {0};
    bits_add_all(&needed, (ahead->naming.reduced ? live_at : live_ahead)(facts, first));
    EACH (op, logged) bits_add_all(&needed, logged_at(facts, op));
    const Symbols live = values_in(facts, needed);
    Symbols fields = {0};
    EACH (value, live) {
        if (!is_invariant(facts, value)) PUSH(fields, value);
    }
    const char *stem = format("%s_rest_of_loop_%u", part->function->name, loop->number);
    Kind *kind =
        new_kind(machine, stem, new_layout(machine, stem, fields),
                 format("A task that runs later iterations of the loop on line %u.",
                        loop->node->location.line),
                 rank_of(machine, SECTION_AHEAD, part->function, 2 * loop->latch->number + 2));
    part->iterations[loop->number] = kind;
    Code *last = pop_frame(machine, kind->resume, kind, fields, ahead->naming);
    last = move_pointers(machine, last, FROM_PROMOTER, fields, ahead->naming);
    const Reductions reductions =
        ahead->naming.reduced ? ahead->naming.reduced->reductions : (Reductions){0};
    EACH (reduction, reductions) {
        last = add_statement(
            last, "%s = %s;", variable_name(ahead->naming, reduction.total),
            identity_text(reduction.fold, total_type(reduction.fold, reduction.total->type)));
    }
    EACH (op, logged) last = pass_logged(machine, ahead, op, last);
    last->next = point_at(machine, ahead, first);
}

void write_parallel(Machine *machine) {
    EACH (function, machine->cycle->functions) {
        Part *part = &machine->parts[function_index];
        const FunctionFacts *facts = part->facts;
        part->ahead = new_copy(part->serial->naming, SECTION_AHEAD, "_ahead", write_op_ahead);
        part->replay =
            new_copy(part->serial->naming, SECTION_REPLAY, "_replay", write_op_in_replay);
        if (facts->roles->has_steps) add_steps(machine, part);
        part->iterations = NEW_ARRAY(Kind *, function->graph->loops.count + 1);
        part->ranges = NEW_ARRAY(Copy *, function->graph->loops.count + 1);
        EACH (loop, function->graph->loops) {
            const ReducedLoop *reduced = reduced_loop_around(machine->plan->reduced, loop->latch);
            if (!reduced || reduced->loop != loop) continue;
            part->ranges[loop->number] = new_copy(naming_in_range(part->serial->naming, reduced),
                                                  SECTION_AHEAD, "_range", write_op_in_range);
        }
        EACH (site, function->graph->sites) {
            if (role_of(facts, site->op) == ROLE_EARLY &&
                (site->callee || is_promotable(facts, site)))
                add_running_ahead(machine, part, site);
            if (can_fork(facts, site) && !reduced_loop_around(machine->plan->reduced, site->op))
                add_fork(machine, part, site);
            if (is_promotable(facts, site)) add_joined(machine, part, site);
        }
        EACH (loop, function->graph->loops) {
            if (has_range(facts, loop)) add_iterations(machine, part, loop);
        }
    }
}
