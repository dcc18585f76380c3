// Summarises functions bottom-up, going round again where they recurse until nothing changes.
#ifndef HBGEN_SUMMARIES_H
#define HBGEN_SUMMARIES_H

#include "effects/summary.h"

// Summarises the function and all that it can call.
void summarise(Function *function);
// The same, once the trees have been marked for workspaces.
void summarise_again(Function *function);
// The functions with bodies that it can run, itself first.
Functions functions_reached(Function *function);

#endif
