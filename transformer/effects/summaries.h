// Summarises functions bottom-up, going round again where they recurse until nothing changes.
#ifndef HBGEN_SUMMARIES_H
#define HBGEN_SUMMARIES_H

#include "effects/summary.h"
#include "prepare/cycle.h"

// Summarises their functions and all that those can call.
void summarise_cycles(Cycles cycles);
// The same for one function, once the trees have been marked for workspaces.
void summarise_again(Function *function);
// The functions with bodies that it can run, itself first.
Functions functions_reached(Function *function);

#endif
