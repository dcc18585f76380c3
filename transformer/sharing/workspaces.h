// Finds all that a cycle and its helpers do to its workspaces, and marks that in their trees.
#ifndef HBGEN_WORKSPACES_H
#define HBGEN_WORKSPACES_H

#include "prepare/cycle.h"

// Either refuses a function of the cycle, or leaves the cycle to be lowered again. `number` counts
// the cycles with workspaces before this one.
void mark_workspaces(Cycle *cycle, size_t number);

#endif
