// What is decided for a cycle before any code is written, and in which order.
#ifndef HBGEN_PLAN_H
#define HBGEN_PLAN_H

#include "optimise/accumulate.h"
#include "optimise/peel.h"
#include "optimise/reduce.h"
#include "optimise/switches.h"

typedef struct {
    Cycle *cycle;
    Verdict verdict;
    CycleFacts facts;
    Accumulation accumulation;
    ReducedLoops reduced;
    Peeling peeling;
} Plan;

// Gives each function its first graph, or refuses it.
void lower_cycle(const Cycle *cycle, const Switches *switches);
// May lower the cycle again.
const Plan *plan_cycle(Cycle *cycle, const Switches *switches);

#endif
