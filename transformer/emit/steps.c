#include "emit/steps.h"

#include "analysis/slices.h"
#include "emit/operations.h"
#include "support/arena.h"

// The replay will do all this again, so nothing is logged.
static void write_rehearsal(Machine *machine, Copy *copy, const Op *op, Code *last) {
    const FunctionFacts *facts = copy->naming.facts;
    if (!is_checked(facts, op)) {
        last->next = point_at(machine, part_of(machine, copy->naming.function)->ahead, op);
    } else if (role_of(facts, op) == ROLE_LATE) {
        last->next = point_at(machine, copy, after_late(facts, op));
    } else if (runs_ahead(facts, op)) {
        copy_op(machine, copy, op, last);
    } else {
        last->next = point_at(machine, copy, op->next);
    }
}

// The replay may have to park before it goes on at `op`.
static const Kind *pause_at(Machine *machine, const Part *part, const Op *op) {
    if (part->pauses[op->number]) return part->pauses[op->number];
    const FunctionFacts *facts = part->facts;
    const char *stem = format("%s_pause_%zu", part->function->name, op->number);
    Symbols fields = {0};
    const Symbols live = values_in(facts, live_at(facts, op));
    EACH (value, live) {
        if (!is_invariant(facts, value)) PUSH(fields, value);
    }
    Kind *kind = part->pauses[op->number] = new_kind(
        machine, stem, new_layout(machine, stem, fields),
        format("Line %u goes on, once the next step has ended or is abandoned.", op->location.line),
        rank_of(machine, SECTION_REPLAY, part->function, (2 * op->number) + 1));
    Code *last = pop_frame(machine, kind->resume, kind, fields, part->replay->naming);
    Code *serial = point_at(machine, part->serial, op);
    if (role_of(facts, op) == ROLE_NONE || is_checked(facts, op)) {
        last->next = serial;
    } else {
        add_branch(last, format("hbrt_is_replaying(%s)", machine->strand),
                   point_at(machine, part->replay, op), serial);
    }
    return kind;
}

static void write_pause(Machine *machine, const Copy *copy, const Op *op, bool wants_next_step,
                        Code *last) {
    const Kind *kind = pause_at(machine, part_of(machine, copy->naming.function), op);
    last = push_frame(machine, last, kind, kind->layout->fields, copy->naming);
    write_parking(
        machine, last,
        format("hbrt_next_step(%s, %s, %d)", machine->strand, machine->top, wants_next_step));
}

// The arms of one guess, which is the copy's `call`.
static void write_arm(Machine *machine, Copy *arms, const Op *op, Code *last) {
    if (op == rejoin_of(arms->naming.facts, arms->call)) {
        last->next = point_at(machine, part_of(machine, arms->naming.function)->checking, op);
        return;
    }
    PUSH(last->comments, "The guess was wrong: the later steps are abandoned.");
    write_pause(machine, arms, op, false, last);
}

static void write_check(Machine *machine, Copy *copy, const Op *op, Code *last) {
    const FunctionFacts *facts = copy->naming.facts;
    if (!is_checked(facts, op)) {
        write_pause(machine, copy, op, role_of(facts, op) != ROLE_NONE, last);
    } else if (is_guess(facts, op)) {
        Copy *arms = new_copy(copy->naming, SECTION_REPLAY, "_outcome", write_arm);
        arms->call = op;
        copy_op(machine, arms, op, last);
    } else {
        copy_op(machine, copy, op, last);
    }
}

void add_steps(Machine *machine, Part *part) {
    const Naming naming = naming_of(&machine->variables, part->function, 0);
    part->rehearsal = new_copy(naming, SECTION_AHEAD, "_rehearsal", write_rehearsal);
    part->checking = new_copy(naming, SECTION_REPLAY, "_check", write_check);
    part->pauses = NEW_ARRAY(Kind *, part->function->graph->ops.count);
}
