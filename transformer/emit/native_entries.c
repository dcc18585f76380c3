#include "emit/native_entries.h"

#include "emit/native_base.h"
#include "emit/operations.h"
#include "emit/template.h"
#include "emit/totals.h"
#include "emit/turns.h"

static Code *write_unspill(const Machine *machine, Code *last) {
    last = add_statement(last, "%s = hbrt_unspill(%s);", machine->top, machine->strand);
    return add_statement(last, "%s = hbrt_fuel(%s);", machine->fuel, machine->strand);
}

static void add_kinds(Machine *machine, Part *part, Code *entry, size_t rank) {
    const Function *function = part->function;
    const Naming naming = part->serial->naming;
    Symbols fields = {0};
    EACH (parameter, function->graph->parameters) {
        if (!is_invariant(part->facts, parameter)) PUSH(fields, parameter);
    }
    const char *stem = format("%s_turned_away", function->name);
    Kind *refused = part->refused =
        new_kind(machine, stem, new_layout(machine, stem, fields),
                 "A call that the guard turned away: the loop makes it.", rank);
    add_poll(machine, pop_frame(machine, refused->resume, refused, fields, naming), "1")->next =
        entry;
    add_spilled_kind(machine, part, rank);
}

void add_spilled_kind(Machine *machine, Part *part, size_t rank) {
    if (!has_fuel(machine) || !starts_natively(machine, part)) return;
    part->spilled = new_kind(machine, format("%s_spilled", part->function->name), NULL,
                             "Called from outside, and spilled.", rank);
    write_unspill(machine, add_statement(part->spilled->resume, "%s->%s = %s;", machine->top,
                                         machine->kind, part->done->name))
        ->next = machine->dispatch;
}

Code *write_calling(Machine *machine, Part *part) {
    const Function *function = part->function;
    Code *entry = point_at(machine, part->serial, function->graph->ops.items[0]);
    if (!spills(machine) || !is_native(machine, function)) return entry;
    const size_t rank = rank_of(machine, SECTION_SERIAL, function, 0);
    add_kinds(machine, part, entry, rank);
    Code *calling = new_point(format("%s_natively", function->name), rank);
    const char *native = own_variable(&machine->variables, guard_name(machine),
                                      builtin_type(TYPE_RECORD, "hbrt_native", 0));
    const char *outcome = outcome_of(machine, &machine->variables, part);
    Code *last = add_branch(calling,
                            format("!HBRT_OPTIMISING || hbrt_stays_in_loop(%s, %s)",
                                   machine->strand, machine->top),
                            entry, new_point(NULL, rank))
                     ->otherwise;
    last = add_statement(last, "hbrt_go_native(&%s, %s, %s, %s, %s);", native, machine->strand,
                         machine->top, machine->fuel, floor_text(machine));
    last = add_statement(
        last, "%s = %s;", outcome,
        call_text(part->head, parameter_names(part->serial->naming), format("&%s", native)));
    Code *spilled = NULL;
    last = add_test(last, outcome_field(machine, outcome, "spills"), &spilled);
    write_unspill(machine, spilled)->next = machine->dispatch;
    last = add_statement(last, "HBRT_BACK_IN_LOOP(%s, %s, %s, %s);", native, machine->strand,
                         machine->top, machine->fuel);
    if (part->result)
        last = add_statement(last, "%s = %s;",
                             own_variable(&machine->variables, part->result, function->result),
                             outcome_field(machine, outcome, "value"));
    last->next = part->returned;
    return calling;
}

// A chain runs in the loop, and has a base case beside each link.
Code *try_base_cases(Machine *machine, Copy *copy, const Op *call, Code *last) {
    const Naming naming = copy->naming;
    if (!machine->plan->native.has_twig || is_tail(naming.facts, call->site)) return last;
    const Part *part = own_part(machine, copy);
    const char *outcome = outcome_of(machine, naming.variables, part);
    Code *attempt = NULL;
    Code *framed = add_test(last, format("HBRT_IS_ON_CHAIN(%s)", machine->strand), &attempt);
    attempt =
        from_user(add_statement(attempt, "%s = %s;", outcome,
                                call_text(part->base_cases, argument_texts(naming, call), "0")),
                  naming, call);
    Code *done = NULL;
    add_test(attempt, format("!%s", outcome_field(machine, outcome, "spills")), &done)->next =
        framed;
    take_value(machine, naming, call, outcome, done)->next = point_at(machine, copy, call->next);
    return framed;
}

// Without the runtime there is no turn, no stack of locals, and no clock to time a long step.
bool starts_natively(const Machine *machine, const Part *part) {
    if (!is_native(machine, part->function)) return false;
    if (!spills(machine)) return true;
    for (size_t i = 0; i < machine->cycle->functions.count; i++) {
        if (machine->parts[i].function->graph->locals || has_long_step(&machine->parts[i]))
            return false;
    }
    return !takes_turns(machine);
}

// Spilled frames have all that is still wanted, and the native code may have freed the rest.
static Strings arguments_after_native(const Part *part) {
    const Strings arguments = start_arguments(part);
    EACH (parameter, part->function->graph->parameters) {
        if (stored_type(parameter)->kind == TYPE_POINTER && !is_invariant(part->facts, parameter))
            arguments.items[parameter_index] =
                format("hbrt_is_native ? 0 : %s", arguments.items[parameter_index]);
    }
    return arguments;
}

static const char *print_accumulating_start(const Machine *machine, const Part *part,
                                            const char *natively, const char *in_loop, Map *holes) {
    const char *total = prefixed(machine, "total");
    const Type *type = part->result ? type_of_total(machine, part) : NULL;
    const char *value =
        type ? format(" (%s)%s", declaration(part->function->result, ""), total) : "";
    define_hole(
        holes, "declare_total",
        type ? format("    %s = %s;\n", declaration(type, total), identity_of(machine, part)) : "");
    define_hole(holes, "natively", type ? format("%s = %s", total, natively) : natively);
    define_hole(holes, "value", value);
    define_hole(holes, "in_loop",
                type ? folding_text(machine, machine->plan->accumulation.fold, type, total, in_loop)
                     : format("%s;", in_loop));
    define_hole(holes, "return", type ? format("    return%s;\n", value) : "");
    return fill_template("start_accumulating", holes);
}

const char *print_native_start(const Machine *machine, const Part *part) {
    const Strings arguments = start_arguments(part);
    const char *returning = part->result ? "return " : "";
    Map holes = {0};
    define_hole(&holes, "signature", start_signature(part, part->start, NULL));
    define_hole(&holes, "return", returning);
    define_hole(&holes, "floor", floor_text(machine));
    if (!has_fuel(machine)) {
        define_hole(&holes, "natively", call_text(part->opening, arguments, floor_text(machine)));
        define_hole(&holes, "in_loop", call_text(part->in_loop, arguments, NULL));
        return fill_template("start_serial", &holes);
    }
    const char *natively = call_text(part->opening, arguments, format("&%s", guard_name(machine)));
    const char *in_loop =
        call_text(part->in_loop, arguments_after_native(part),
                  format("hbrt_is_native ? %s : %s", part->spilled->name, part->started->name));
    define_hole(&holes, "native", guard_name(machine));
    if (leaves_calls(machine))
        return print_accumulating_start(machine, part, natively, in_loop, &holes);
    const char *outcome = prefixed(machine, "outcome");
    define_hole(&holes, "outcome_type", part->outcome);
    define_hole(&holes, "outcome", outcome);
    define_hole(&holes, "natively", natively);
    define_hole(&holes, "spills", outcome_field(machine, outcome, "spills"));
    define_hole(&holes, "value",
                part->result ? format(" %s", outcome_field(machine, outcome, "value")) : "");
    define_hole(&holes, "in_loop", in_loop);
    return fill_template("start_parallel", &holes);
}
