// Makes last words wait for their turn (see effects/endings.h), in machines and in their helpers.
#ifndef HBGEN_TURNS_H
#define HBGEN_TURNS_H

#include "emit/machine.h"

bool takes_turns(const Machine *machine);
// Adds the functions that the machine can run and whose last words must wait.
void add_awaiting(const Machine *machine, Functions *awaiting);
// The text of a machine, inside the macros that its functions need.
const char *with_turns(const Cycle *cycle, Functions awaiting, const char *text);
// The same macros, inside the braces of each function that is not transformed.
void add_turn_edits(const Unit *unit, Functions awaiting, Edits *edits);

#endif
