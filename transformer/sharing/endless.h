// The loops in which an abandoned call might stay for ever, since they neither count nor poll.
#ifndef HBGEN_ENDLESS_H
#define HBGEN_ENDLESS_H

#include "prepare/cycle.h"
#include "sharing/effect.h"

typedef struct {
    SharedEffects checks;
    const Spot *unchecked; // one that has no place for a check, or null
} EndlessLoops;

// A check for each that the cycle can reach, unless it lies in one of the deferred `effects`.
EndlessLoops find_endless_loops(const Cycle *cycle, SharedEffects effects);

#endif
