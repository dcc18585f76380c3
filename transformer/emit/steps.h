// The code of a function that is replayed a step at a time: see analysis/steps.h.
#ifndef HBGEN_EMIT_STEPS_H
#define HBGEN_EMIT_STEPS_H

#include "emit/machine.h"

// Gives the part its copies for the checked operations: a step's, and the replay's.
void add_steps(Machine *machine, Part *part);

#endif
