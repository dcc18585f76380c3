// The loop for an accumulating function. Nothing waits for a result, so the only frame is a call
// that has not been made yet. One step runs an activation to its end, keeps its first call to go on
// with, and pushes the others.
#ifndef HBGEN_WORKLIST_H
#define HBGEN_WORKLIST_H

#include "emit/machine.h"

void write_worklist(Machine *machine);

#endif
