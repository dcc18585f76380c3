// Plans every cycle. Where shared effects keep one serial, they are written into the text in forms
// that keep their order, and the file goes through the passes again.
#ifndef HBGEN_PLANS_H
#define HBGEN_PLANS_H

#include "driver/rounds.h"
#include "optimise/plan.h"
#include "prepare/recursion.h"

typedef LIST(const Plan *) Plans;

typedef struct {
    Unit *unit;  // as it was last read
    Plans plans; // in the order of the cycles
} Planned;

Planned plan_cycles(Lowered lowered, Recursions recursions, const Options *options);

#endif
