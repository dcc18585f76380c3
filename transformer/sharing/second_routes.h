// The user promises that state has one route. This finds where the file shows another: a caller
// passes the address of a global that the cycle also names, or passes one object twice.
#ifndef HBGEN_SECOND_ROUTES_H
#define HBGEN_SECOND_ROUTES_H

#include "analysis/obstacle.h"
#include "sharing/effect.h"
#include "sharing/flow.h"

// The state must have been found.
Obstacle find_second_route(Flow *flow, SharedEffects effects);

#endif
