// What a machine does for its workspaces and bounds.
#ifndef HBGEN_EMIT_WORKSPACES_H
#define HBGEN_EMIT_WORKSPACES_H

#include "emit/machine.h"

Tables tables_of(const Machine *machine, const Function *function);

// Each adds nothing where the cycle has no workspaces.
Code *offer_snapshot(const Machine *machine, Code *last, const char *frame);
Code *offer_at_iteration(const Machine *machine, const Op *op, Code *last);

// Each moves a pointer to the strand's copy of the workspaces, from where it was made.
typedef enum { FROM_CALLER, FROM_PROMOTER, FROM_TASK } Origin;
Code *move_pointers(const Machine *machine, Code *last, Origin origin, Symbols values,
                    Naming naming);

// For try_promote: gives up if the task has a pointer that cannot be moved: see sharing/ends.h.
Code *check_ends(const Machine *machine, Code *last, const Part *part, const Layout *layout,
                 Symbols fields);

// The thread-local pointer through which code uses a file-scope workspace.
const char *define_alias(const Unit *unit, const Symbol *global);
const char *alias_macro(const Unit *unit, const Symbol *global);

#endif
