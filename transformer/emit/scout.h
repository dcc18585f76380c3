// The scout's function, and the loop's use of it: see optimise/scout.h.
#ifndef HBGEN_EMIT_SCOUT_H
#define HBGEN_EMIT_SCOUT_H

#include "emit/machine.h"

// Returns where the loop goes in place of `calling`, to make a call.
Code *write_scouting(Machine *machine, const Part *part, Code *calling);

// Where the scout has not kept up, or what lay ahead may have been given away.
Code *forget_lead(Machine *machine, Code *last);

// Comes before the loop.
const char *print_scout(Machine *machine);

#endif
