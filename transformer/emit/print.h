// The user's code as text, with hoisted locals spelled as the generated function has them.
#ifndef HBGEN_PRINT_H
#define HBGEN_PRINT_H

#include "emit/flow.h"
#include "optimise/plan.h"

// The variables of one generated C function. Each is declared once something has spelled it.
typedef struct {
    const Plan *plan;
    Cycle *cycle;
    Map names;
    Strings declarations;
    bool uses_function_name;
} Variables;

// One set of a function's variables: level 0 is the real one, and each copy of an opening has its
// own.
typedef struct {
    Variables *variables;
    const Function *function;
    const FunctionFacts *facts;
    unsigned level;
    const ReducedLoop *reduced; // in whose range the totals are partial ones
} Naming;

Variables new_variables(const Plan *plan);
Naming naming_of(Variables *variables, const Function *function, unsigned level);
const char *own_variable(Variables *variables, const char *name, const Type *type);
// The C variable that holds a value, or the pointer to an indirect local.
const char *variable_name(Naming naming, const Symbol *symbol);
// A local as an expression.
const char *local_text(Naming naming, const Symbol *symbol);
const char *field_name(const Symbol *symbol);
// The type of that variable, and of its place in a frame.
const Type *stored_type(const Symbol *symbol);
const Type *total_type(Fold fold, const Type *type);
// A variably modified type with its lengths filled in.
const char *type_name(Naming naming, const Type *type, const Symbol *symbol);

const char *print_node(Naming naming, const Node *node);
// Safe as an initialiser or argument.
const char *print_operand(Naming naming, const Node *node);
const char *print_statement(Naming naming, const Node *node);
const char *print_case_label(Naming naming, const Node *label);
const char *print_type_declarations(Naming naming, const Node *statement);
const char *assignment(const Cycle *cycle, const char *target, const Type *type, const char *value);
const char *print_initialisation(Naming naming, const Symbol *target, const Node *value);

// Gives generated code the place of the user's operation that it came from.
Code *from_user(Code *code, Naming naming, const Op *op);

#endif
