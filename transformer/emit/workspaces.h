// What a machine does for its workspaces and bounds.
#ifndef HBGEN_EMIT_WORKSPACES_H
#define HBGEN_EMIT_WORKSPACES_H

#include "emit/machine.h"

Tables tables_of(const Machine *machine, const Function *function);

// Each adds nothing where the cycle has no workspaces.
Code *offer_snapshot(const Machine *machine, Code *last, const char *frame);
Code *offer_at_iteration(const Machine *machine, const Op *op, Code *last);

// These move a pointer between the strand's copy and the caller's workspaces.
Code *to_original(const Machine *machine, Code *last, const Symbol *value, const char *place);
Code *to_copy(const Machine *machine, Code *last, const Symbol *value, const char *place);
Code *fields_to_original(const Machine *machine, Code *last, const Layout *layout, Symbols fields);
Code *values_to_copy(const Machine *machine, Code *last, Symbols values, Naming naming);

// The thread-local pointer through which code uses a file-scope workspace.
const char *define_alias(const Unit *unit, const Symbol *global);
const char *alias_macro(const Unit *unit, const Symbol *global);

#endif
