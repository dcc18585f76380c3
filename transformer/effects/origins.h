// Where pointers may point, and what values depend on, as sets of a function's parameters and
// locals. The facts ignore the order of statements, and take distinct parameters to be distinct.
#ifndef HBGEN_ORIGINS_H
#define HBGEN_ORIGINS_H

#include "syntax/tree.h"

// Parameters and locals past these counts share bits, which only loses precision.
enum { PARAMETER_ORIGINS = 28, LOCAL_ORIGINS = 28 };

#define ORIGIN_BIT(n) ((Origins)1 << (n))
#define ORIGIN_PARAMETERS (ORIGIN_BIT(PARAMETER_ORIGINS) - 1)
#define ORIGIN_LOCALS ((ORIGIN_BIT(LOCAL_ORIGINS) - 1) << PARAMETER_ORIGINS)
#define ORIGIN_GLOBAL ORIGIN_BIT(56)
#define ORIGIN_FRESH ORIGIN_BIT(57) // newly allocated
#define ORIGIN_OBJECTS (ORIGIN_BIT(58) - 1)
// Beside a parameter: the object that it points to, or those reached from that one.
#define ORIGIN_NEAR ORIGIN_BIT(58)
#define ORIGIN_FAR ORIGIN_BIT(59)
// For dependences: an HB_FOR's index, and whatever differs from one evaluation to the next.
#define ORIGIN_ITERATION ORIGIN_BIT(60)
#define ORIGIN_VARYING ORIGIN_BIT(61)
// Beside ORIGIN_NEAR: another element of the parameter's array, or a part of its object.
#define ORIGIN_OFFSET ORIGIN_BIT(62)
#define ORIGIN_INSIDE ORIGIN_BIT(63)

typedef struct {
    Origins points_into, reaches, depends_on;
} Value;

Origins parameter_origin(size_t index);
Value value_of(const Node *expression);
Value address_of(const Node *lvalue);
// A fact about a callee, in terms of the arguments of one call.
Origins objects_at_call(Origins in_callee, const Node *call);
Origins dependences_at_call(Origins in_callee, const Node *call);

void start_origins(Function *function);
// One round of propagation, into the function's variables and summary. Returns whether anything was
// learnt.
bool propagate_origins(Function *function);
// For the temporaries that lowering adds.
void learn_assignment(Symbol *variable, const Node *value);

#endif
