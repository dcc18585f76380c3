// Checks what every pass takes for granted of a graph. It finds faults in hbgen, not in its input,
// so it runs only where HBGEN_VERIFY=1 is set.
#ifndef HBGEN_IR_VERIFY_H
#define HBGEN_IR_VERIFY_H

#include "ir/graph.h"

typedef struct {
    const Op *op;
    const char *invariant; // null if all of them hold
} Violation;

Violation check_graph(const Graph *graph);

bool is_verifying(void);
// If there is a violation, reports an internal error and ends the run before anything is written.
void stop_on_violation(const Graph *graph, Violation violation);

#endif
