// Makes last words wait for their turn (see effects/endings.h), in machines and in their helpers.
#ifndef HBGEN_TURNS_H
#define HBGEN_TURNS_H

#include "emit/machine.h"

bool takes_turns(const Machine *machine);
// Adds the functions that the machine can run and whose last words must wait.
void add_awaiting(const Machine *machine, Functions *awaiting);

// The lines that define the macros which some code needs, and those that take them away again.
typedef struct {
    const char *opening, *closing;
} Turns;
Turns turns_of_cycle(const Cycle *cycle, Functions awaiting);
Turns turns_of_helper(const Function *helper);

#endif
