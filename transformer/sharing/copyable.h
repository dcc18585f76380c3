// Refuses the workspaces that a copy could not stand in for.
#ifndef HBGEN_COPYABLE_H
#define HBGEN_COPYABLE_H

#include "sharing/flow.h"

// Returns false if it has refused a function of the cycle.
bool check_copyable(Flow *flow);

// The functions that name a file-scope workspace, and that may run in a task.
Functions users_of(const Flow *flow, const Annotation *declared, const Symbol *global);

#endif
