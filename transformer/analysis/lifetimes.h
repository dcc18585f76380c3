// Whether storage that is given out while running ahead is still needed after the replay.
#ifndef HBGEN_LIFETIMES_H
#define HBGEN_LIFETIMES_H

#include "analysis/facts.h"

// `sliced` are the operations that run ahead or are replayed; `place` is one that gives storage.
bool outlives_replay(const FunctionFacts *facts, Bits sliced, const Op *place);

#endif
