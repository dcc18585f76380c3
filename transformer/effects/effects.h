// What evaluating some code reads, writes and does, the functions that it calls included.
#ifndef HBGEN_EFFECTS_H
#define HBGEN_EFFECTS_H

#include "effects/summary.h"

typedef struct {
    Symbols uses, changes; // hoisted locals
    Accesses accesses;     // to memory; locals that are kept in variables are no part of it
    ObjectSet escapes;
    Traits traits;
    Hazard hazard;
} Effects;

// Each takes code of `function`, which has been summarised. The exact paths that come back mention
// only variables that keep their values all through that code.
Effects expression_effects(const Function *function, const Node *expression);
// Its value, if it has one, is dropped.
Effects statement_effects(const Function *function, const Node *statement);
Effects joint_effects(const Function *function, Nodes expressions);
// Of the call alone, without evaluating its arguments.
Effects callee_effects(const Function *function, const Node *call);
// Of a helper's whole body, whose paths may mention any of its variables. The accesses overwrite
// `storage`, which may be an earlier result's.
Effects body_effects(const Function *function, Accesses storage);

// One that waiting would cure gives way to one that it would not. Returns whether `known` changed.
bool add_hazard(Hazard *known, Hazard more);
void add_effects(Effects *effects, const Effects *more);

Access access_to(const Function *function, const Node *lvalue, AccessKind kind);
bool writes_memory(Accesses accesses);
// Whether it does no more than read and compute, so that doing it needlessly is harmless.
bool only_reads(const Effects *effects);

#endif
