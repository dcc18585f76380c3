// What the native functions and the ways into them both need.
#ifndef HBGEN_EMIT_NATIVE_BASE_H
#define HBGEN_EMIT_NATIVE_BASE_H

#include "emit/machine.h"

bool is_native(const Machine *machine, const Function *function);
bool spills(const Machine *machine);
bool leaves_calls(const Machine *machine);
bool has_fuel(const Machine *machine);
// What each native function is given beside its arguments: the fuel and the floor, or the floor.
const char *guard_name(const Machine *machine);
const char *floor_text(const Machine *machine);
const char *call_text(const char *function, Strings arguments, const char *guard);
Strings parameter_names(Naming naming);
const char *outcome_field(const Machine *machine, const char *outcome, const char *field);
const Part *first_with_outcome(const Machine *machine, const Part *part);
const char *outcome_of(const Machine *machine, Variables *variables, const Part *callee);
const Part *own_part(const Machine *machine, const Copy *copy);
Strings argument_texts(Naming naming, const Op *call);
Code *take_value(const Machine *machine, Naming naming, const Op *call, const char *outcome,
                 Code *last);
bool has_long_step(const Part *part);
const Type *type_of_total(const Machine *machine, const Part *part);
const char *identity_of(const Machine *machine, const Part *part);

#endif
