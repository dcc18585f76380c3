// The macros around machines and their helpers. They make last words wait for their turn (see
// effects/endings.h), and make the name of a file-scope workspace mean the branch's copy.
#ifndef HBGEN_TURNS_H
#define HBGEN_TURNS_H

#include "emit/machine.h"

// Whether it has steps, workspaces or bounds.
bool has_search(const Machine *machine);
bool takes_turns(const Machine *machine);
// Adds the functions that the machine can run and whose last words must wait.
void add_awaiting(const Machine *machine, Functions *awaiting);

// The lines that define the macros which some code needs, and those that take them away again.
typedef struct {
    const char *opening, *closing;
} Turns;
Turns turns_of_cycle(const Cycle *cycle, Functions awaiting);
Turns turns_of_body(const Unit *unit, const Function *function, Functions awaiting);

#endif
