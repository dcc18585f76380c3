// A spot in one instance, and the way out from it through the calls of helpers.
#ifndef HBGEN_POSITIONS_H
#define HBGEN_POSITIONS_H

#include "sharing/flow.h"

typedef struct {
    const Instance *instance;
    const Spot *spot;
} Position;
typedef LIST(Position) Positions;

// The spot around it, which for a helper's body is the call of that.
Position around(Position at);
// Whether it lies in one of them, or in a helper that is called there.
bool lies_in_any(Position at, Positions outer);

#endif
