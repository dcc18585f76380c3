// What is decided for a cycle before any code is written, and in which order.
#ifndef HBGEN_PLAN_H
#define HBGEN_PLAN_H

#include "optimise/accumulate.h"
#include "optimise/native.h"
#include "optimise/reduce.h"
#include "optimise/scout.h"
#include "optimise/switches.h"
#include "sharing/effect.h"

// What an earlier reading of the file found.
typedef struct {
    SharedEffects effects; // that are now written out
    BoundUses bounds;
    Obstacle bar; // a reason to stay serial that the text no longer shows
} Findings;

typedef struct {
    Cycle *cycle;
    Verdict verdict;
    SharedEffects effects;
    BoundUses bounds;
    CycleFacts facts;
    Accumulation accumulation;
    ReducedLoops reduced;
    Peeling peeling;
    Native native;
    Scout scout;
} Plan;

// Gives each function its first graph, or refuses it.
void lower_cycle(const Cycle *cycle, const Switches *switches);
// May lower the cycle again.
const Plan *plan_cycle(Cycle *cycle, const Switches *switches, Findings earlier);

#endif
