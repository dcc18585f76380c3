// Reasons to suspect that a loop's iterations depend on each other.
#ifndef HBGEN_ANALYSIS_LOOP_DOUBTS_H
#define HBGEN_ANALYSIS_LOOP_DOUBTS_H

#include "analysis/dataflow.h"
#include "analysis/doubts.h"

// Why `op`, though it writes no local, seems to meet another iteration of the loop; for each write
// that does.
Obstacles doubts_in_iteration(const FunctionFacts *facts, const Loop *loop, const Op *op);
// Why `op` seems to change the course of a loop whose header runs before earlier iterations end.
Obstacle doubt_of_header(const FunctionFacts *facts, const Loop *loop, const Op *op);
// Why `op` seems to be a check that such a header relies on.
Obstacle doubt_of_ending(const FunctionFacts *facts, const Loop *loop, const Op *op);

#endif
