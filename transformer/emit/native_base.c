#include "emit/native_base.h"

#include "emit/totals.h"

bool is_native(const Machine *machine, const Function *function) {
    return contains_function(machine->plan->native.functions, function);
}

bool spills(const Machine *machine) { return machine->plan->native.form == NATIVE_SPILLS; }

bool leaves_calls(const Machine *machine) {
    return machine->plan->native.form == NATIVE_LEAVES_CALLS;
}

bool has_fuel(const Machine *machine) { return machine->plan->native.form != NATIVE_SERIAL; }

const char *guard_name(const Machine *machine) {
    return prefixed(machine, has_fuel(machine) ? "native" : "floor");
}

const char *floor_text(const Machine *machine) {
    return machine->plan->native.may_be_reentered ? "hbrt_floor_if_room()" : "hbrt_floor()";
}

const char *call_text(const char *function, Strings arguments, const char *guard) {
    Strings all = {0};
    EACH (argument, arguments) PUSH(all, argument);
    if (guard) PUSH(all, guard);
    return format("%s(%s)", function, join(all, ", "));
}

Strings parameter_names(Naming naming) {
    Strings names = {0};
    EACH (parameter, naming.function->graph->parameters)
        PUSH(names, variable_name(naming, parameter));
    return names;
}

const char *outcome_field(const Machine *machine, const char *outcome, const char *field) {
    return format("%s.%s", outcome, prefixed(machine, field));
}

const Part *first_with_outcome(const Machine *machine, const Part *part) {
    const Part *first = machine->parts;
    while (first->outcome != part->outcome) first++;
    return first;
}

const char *outcome_of(const Machine *machine, Variables *variables, const Part *callee) {
    return own_variable(variables,
                        format("%s_%zu", prefixed(machine, "outcome"),
                               (size_t)(first_with_outcome(machine, callee) - machine->parts) + 1),
                        builtin_type(TYPE_RECORD, callee->outcome, 0));
}

const Part *own_part(const Machine *machine, const Copy *copy) {
    return part_of(machine, copy->naming.function);
}

Strings argument_texts(Naming naming, const Op *call) {
    Strings texts = {0};
    const Nodes given = arguments_of(call->node);
    EACH (argument, given) PUSH(texts, print_operand(naming, argument));
    return texts;
}

Code *take_value(const Machine *machine, Naming naming, const Op *call, const char *outcome,
                 Code *last) {
    if (!call->target) return last;
    return add_statement(last, "%s",
                         assignment(machine->cycle, variable_name(naming, call->target),
                                    stored_type(call->target),
                                    outcome_field(machine, outcome, "value")));
}

bool has_long_step(const Part *part) {
    EACH (op, part->function->graph->ops) {
        if (effects_of(part->facts, op)->traits & EFFECT_LONG) return true;
    }
    return false;
}

const Type *type_of_total(const Machine *machine, const Part *part) {
    return total_type(machine->plan->accumulation.fold, part->function->result);
}

const char *identity_of(const Machine *machine, const Part *part) {
    return identity_text(machine->plan->accumulation.fold, type_of_total(machine, part));
}
