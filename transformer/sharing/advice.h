// The annotation that a serial cycle seems to lack.
#ifndef HBGEN_ADVICE_H
#define HBGEN_ADVICE_H

#include "prepare/cycle.h"

// A note with the lines to add and what they promise; or null. The cycle has been lowered.
const char *workspace_advice(const Cycle *cycle);

#endif
