// Where so much must wait for its turn that nothing could overlap.
#ifndef HBGEN_STALLS_H
#define HBGEN_STALLS_H

#include "analysis/obstacle.h"
#include "sharing/effect.h"
#include "sharing/flow.h"

// Whether running the spot is sure to meet one of these waits. A loop is taken to run.
bool surely_waits(SharedEffects effects, const Spot *spot);
// It has a reason if the cycle is better left serial.
Obstacle find_stall(const Flow *flow, SharedEffects effects);

#endif
