#include "emit/serial.h"

#include "emit/checks.h"
#include "emit/counting.h"
#include "emit/native_entries.h"
#include "emit/operations.h"
#include "emit/scout.h"
#include "emit/workspaces.h"
#include "support/arena.h"

// Past this, comparing the top frame's kind with each in turn loses to a jump table.
enum { MAX_COMPARED_KINDS = 4 };

static Naming serial_naming(Machine *machine, const Function *function) {
    return naming_of(&machine->variables, function, 0);
}

static const SiteKinds *kinds_at(const Machine *machine, const Site *site) {
    return &part_of(machine, site->caller)->sites[site->op->number];
}

static bool is_ahead(const Copy *copy) { return copy->section == SECTION_AHEAD; }

// The checker must hear of every return.
static bool needs_no_frame(const Machine *machine, const Site *site) {
    return is_tail(part_of(machine, site->caller)->facts, site) && !machine->is_checked;
}

static Code *push_site(Machine *machine, const Copy *copy, const Site *site, Code *last,
                       unsigned *pushed) {
    const FunctionFacts *facts = copy->naming.facts;
    const SiteKinds *kinds = kinds_at(machine, site);
    if (needs_no_frame(machine, site) && !is_ahead(copy)) return last;
    ++*pushed;
    last = is_ahead(copy)
               ? push_frame(machine, last, kinds->ahead, fields_ahead(machine, site), copy->naming)
               : push_frame(machine, last, kinds->after, saved_at(facts, site), copy->naming);
    if (can_fork(facts, site)) last = offer_snapshot(machine, last, machine->top);
    if (machine->forks && !machine->beats && is_promotable(facts, site)) {
        last = add_statement(last, "while (%s(%s, %s)) {}", machine->promote, machine->strand,
                             machine->top);
    }
    return last;
}

// Even a tail call polls, or a long chain would hide the latent calls beneath it, or
// never be abandoned.
static Code *poll_on_entry(Machine *machine, Code *last, unsigned pushed, const Op *call) {
    if (!pushed && !machine->beats && !(machine->forks && machine->cycle->mode == MODE_SEARCH))
        return last;
    const Part *callee = part_of(machine, call->site->callee);
    const char *cost = poll_cost(
        machine, pushed, follows_long_step(part_of(machine, call->site->caller)->facts, call));
    if (!callee->node || !bits_has(live_at(callee->facts, callee->function->graph->ops.items[0]),
                                   callee->node->number))
        return add_poll(machine, last, cost);
    return add_statement(last, "HBRT_POLL_AT(%s, %s, %s, %s, %s, %s);", machine->strand,
                         machine->top, machine->fuel, cost, stream_name(machine),
                         variable_name(callee->serial->naming, callee->node));
}

void write_call(Machine *machine, Copy *copy, const Op *call, Code *last) {
    unsigned pushed = 0;
    last = push_site(machine, copy, call->site, last, &pushed);
    last = write_arguments(machine, last, copy->naming, call, 0);
    last = check_call(machine, call->site, last);
    poll_on_entry(machine, last, pushed, call)->next =
        part_of(machine, call->site->callee)->calling;
}

Code *write_iteration_poll(Machine *machine, const Copy *copy, const Op *op, Code *last) {
    const FunctionFacts *facts = copy->naming.facts;
    const Loop *loop = op->loop;
    if (!machine->forks || !loop || !loop->poll || !loop->poll->site ||
        !is_promotable(facts, loop->poll->site))
        return last;
    // Charged at the poll, a first iteration would be timed before it had run.
    const bool is_charged = machine->beats && follows_long_step(facts, loop->latch);
    if (op == loop->latch && is_charged) {
        machine->has_long_steps = true;
        return add_statement(last, "HBRT_CHARGE(%s);", machine->fuel);
    }
    if (op != loop->poll) return last;
    const char *cost = poll_cost(machine, 1, !is_charged && follows_long_step(facts, op));
    Code *beat = NULL;
    unsigned pushed = 0;
    last = add_test(last, machine->beats ? runs_out(machine, cost) : "1", &beat);
    beat = push_site(machine, copy, op->site, beat, &pushed);
    (machine->beats ? add_beat(machine, beat) : add_poll(machine, beat, "1"))->next =
        machine->dispatch;
    return last;
}

static void write_return(Machine *machine, Copy *copy, const Op *op, Code *last) {
    const Function *function = copy->naming.function;
    const Part *part = part_of(machine, function);
    last = write_result(
        machine, copy, op, last,
        part->result ? own_variable(&machine->variables, part->result, function->result) : NULL);
    if (op->closes_locals) {
        last = add_statement(last, "hbrt_pop_locals(%s, %s);", machine->strand,
                             variable_name(copy->naming, function->graph->locals));
    }
    last->next = part->returned;
}

static void write_serial_op(Machine *machine, Copy *copy, const Op *op, Code *last) {
    if (op->is_address_taken) last->label = op->label;
    last = check_arrival(machine, copy, op, last);
    last = write_strip(machine, copy, op, offer_at_iteration(machine, op, last));
    if (op->kind == OP_CALL) {
        write_call(machine, copy, op, try_base_cases(machine, copy, op, last));
    } else if (op->kind == OP_RETURN) {
        write_return(machine, copy, op, last);
    } else if (machine->is_checked) {
        copy_checked_op(machine, copy, op, last);
    } else {
        copy_op(machine, copy, op, write_iteration_poll(machine, copy, op, last));
    }
}

Code *take_result(Machine *machine, const Site *site, Code *last) {
    const Symbol *target = site->op->target;
    if (!target || !site->callee) return last;
    const char *result = own_variable(&machine->variables, part_of(machine, site->callee)->result,
                                      site->callee->result);
    return add_statement(last, "%s",
                         assignment(machine->cycle,
                                    variable_name(serial_naming(machine, site->caller), target),
                                    stored_type(target), result));
}

static void add_serial_site(Machine *machine, Part *part, const Site *site) {
    const FunctionFacts *facts = part->facts;
    SiteKinds *kinds = &part->sites[site->op->number];
    if (needs_no_frame(machine, site) ||
        (!site->callee && !(machine->forks && is_promotable(facts, site))))
        return;
    kinds->layout = new_layout(machine, site->name, saved_at(facts, site));
    kinds->after =
        new_kind(machine, format("%s_after_%s", part->function->name, site->name), kinds->layout,
                 format("After %s.", describe_site(site)),
                 rank_of(machine, SECTION_SERIAL, part->function, 2 * site->op->number + 2));
    Code *last = pop_frame(machine, kinds->after->resume, kinds->after, saved_at(facts, site),
                           part->serial->naming);
    last = check_return(machine, last);
    take_result(machine, site, last)->next = point_at(machine, part->serial, site->op->next);
}

static void write_returned(Machine *machine, const Part *part) {
    LIST(const Kind *) likely = {0};
    EACH (function, machine->cycle->functions) {
        EACH (site, function->graph->sites) {
            if (site->callee == part->function && !needs_no_frame(machine, site))
                PUSH(likely, kinds_at(machine, site)->after);
        }
    }
    bool is_long = false;
    EACH (op, part->function->graph->ops)
        is_long = is_long || (op->kind == OP_RETURN && follows_long_step(part->facts, op));
    Code *last = machine->beats ? add_poll(machine, part->returned, poll_cost(machine, 0, is_long))
                                : part->returned;
    for (size_t i = likely.count; likely.count <= MAX_COMPARED_KINDS && i--;) {
        const char *test = format("%s(%s->%s == %s)", i ? "HBRT_OFTEN" : "HBRT_LIKELY",
                                  machine->top, machine->kind, likely.items[i]->name);
        last =
            add_branch(last, test, likely.items[i]->resume, new_point(NULL, last->rank))->otherwise;
    }
    last->next = machine->dispatch;
}

void write_serial(Machine *machine) {
    EACH (function, machine->cycle->functions) {
        Part *part = &machine->parts[function_index];
        part->serial =
            new_copy(serial_naming(machine, function), SECTION_SERIAL, "", write_serial_op);
        part->serial->has_comments = true;
        part->sites = NEW_ARRAY(SiteKinds, function->graph->ops.count);
        part->returned = new_point(
            format("%s_return", function->name),
            rank_of(machine, SECTION_SERIAL, function, 2 * function->graph->ops.count + 2));
        EACH (site, function->graph->sites) add_serial_site(machine, part, site);
        part->calling = write_scouting(machine, part, write_calling(machine, part));
    }
    EACH (function, machine->cycle->functions) {
        const Part *part = &machine->parts[function_index];
        load_arguments(machine, part->started->resume, part, part->serial->naming)->next =
            part->calling;
        write_returned(machine, part);
        finish_call(machine, part,
                    part->result ? own_variable(&machine->variables, part->result, function->result)
                                 : NULL);
    }
}
